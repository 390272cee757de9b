// Tiles as an MBTiles 1.3 database, in which tile 0/0/0 stands for the Web Mercator square.
#include <math.h>
#include <sqlite3.h>
#include <string.h>

#include "export/pyramid.h"
#include "export/writers.h"

// The draft is thrown away on any failure, so a journal would protect nothing.
static const char schema[] =
    "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA application_id = 0x4d504258;"
    "BEGIN;"
    "CREATE TABLE metadata (name TEXT PRIMARY KEY, value TEXT);"
    "CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data "
    "BLOB);"
    "CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);";

typedef struct archive {
    const export_plan *plan;
    const draft *out;
    sqlite3 *database;
    sqlite3_stmt *add_fact, *add_tile;
} archive;

static bool sqlite_ok(const archive *self, int status, problem *why) {
    if (status == SQLITE_OK || status == SQLITE_DONE) return true;
    const int cause = self->database ? sqlite3_system_errno(self->database) : 0;
    return FAIL(why, PROBLEM_FAILED, "cannot write %.300s: %s", self->out->name,
                cause && status == SQLITE_IOERR ? strerror(cause) : sqlite3_errstr(status));
}

static bool run_statement(const archive *self, sqlite3_stmt *statement, problem *why) {
    const bool ran = sqlite_ok(self, sqlite3_step(statement), why);
    sqlite3_reset(statement);
    return ran;
}

// Takes text from sqlite3_mprintf, and frees it.
static bool add_fact(const archive *self, const char *name, char *value, problem *why) {
    if (!value) return fail_memory(why);
    sqlite3_bind_text(self->add_fact, 1, name, -1, SQLITE_STATIC);
    sqlite3_bind_text(self->add_fact, 2, value, -1, sqlite3_free);
    return run_statement(self, self->add_fact, why);
}

// Both take a share of the way across tile 0/0/0.
static double longitude(double east) { return east * 360 - 180; }
static double latitude(double south) { return atan(sinh(M_PI * (1 - 2 * south))) * 180 / M_PI; }

static bool add_metadata(const archive *self, problem *why) {
    const export_plan *plan = self->plan;
    const tile_request *request = &plan->request;
    const trn_window *window = &plan->window;
    const double cells = ldexp(TRN_TILE_CELLS, window->zoom);
    const double west = (double)window->x / cells;
    const double north = (double)window->y / cells;
    const double east = west + window->width / cells;
    const double south = north + window->height / cells;
    const char *encoding = request->layer->encoding;
    return add_fact(self, "name",
                    sqlite3_mprintf("%s/%s/%s", request->world.named->name, plan->seed,
                                    request->layer->name),
                    why) &&
           add_fact(self, "description", sqlite3_mprintf("%s", request->layer->summary), why) &&
           add_fact(self, "format", sqlite3_mprintf("%s", request->output->format->extension),
                    why) &&
           add_fact(self, "edition", sqlite3_mprintf("%d", request->world.terrain.edition), why) &&
           add_fact(self, "type", sqlite3_mprintf("baselayer"), why) &&
           add_fact(self, "minzoom", sqlite3_mprintf("%d", plan->min_zoom), why) &&
           add_fact(self, "maxzoom", sqlite3_mprintf("%d", window->zoom), why) &&
           add_fact(self, "bounds",
                    sqlite3_mprintf("%.12f,%.12f,%.12f,%.12f", longitude(west), latitude(south),
                                    longitude(east), latitude(north)),
                    why) &&
           add_fact(self, "center",
                    sqlite3_mprintf("%.12f,%.12f,%d", longitude((west + east) / 2),
                                    latitude((north + south) / 2), window->zoom),
                    why) &&
           (!encoding || add_fact(self, "encoding", sqlite3_mprintf("%s", encoding), why)) &&
           (!plan_has_range(plan) ||
            add_fact(self, "height_range",
                     sqlite3_mprintf("%.15g,%.15g", request->options.min_m, request->options.max_m),
                     why));
}

static bool render(void *context, int64_t index, hand *by, problem *why) {
    const archive *self = context;
    return pyramid_render(self->plan, index, by, why);
}

static bool store(void *context, int64_t index, hand *by, problem *why) {
    const archive *self = context;
    const tile_address tile = pyramid_tile(self->plan, index);
    sqlite3_bind_int(self->add_tile, 1, tile.z);
    sqlite3_bind_int64(self->add_tile, 2, tile.x);
    sqlite3_bind_int64(self->add_tile, 3,
                       (INT64_C(1) << tile.z) - 1 - tile.y); // rows count from the south
    sqlite3_bind_blob(self->add_tile, 4, by->output.bytes, (int)by->output.size, SQLITE_STATIC);
    return run_statement(self, self->add_tile, why);
}

static bool prepare(const archive *self, const char *sql, sqlite3_stmt **statement, problem *why) {
    return sqlite_ok(self, sqlite3_prepare_v2(self->database, sql, -1, statement, NULL), why);
}

bool write_mbtiles(const export_plan *plan, crew *workers, draft *out, export_totals *totals,
                   problem *why) {
    archive self = {.plan = plan, .out = out};
    totals->tiles = pyramid_count(plan);
    crew_begin_stage(workers, "Writing", totals->tiles);
    // SQLite would read a relative path that starts with "file:" as a URI.
    char *path = sqlite3_mprintf("%s%s", out->temporary[0] == '/' ? "" : "./", out->temporary);
    if (!path) return fail_memory(why);
    const bool written =
        sqlite_ok(&self, sqlite3_open_v2(path, &self.database, SQLITE_OPEN_READWRITE, NULL), why) &&
        sqlite_ok(&self, sqlite3_exec(self.database, schema, NULL, NULL, NULL), why) &&
        prepare(&self, "INSERT INTO metadata VALUES (?, ?)", &self.add_fact, why) &&
        prepare(&self, "INSERT INTO tiles VALUES (?, ?, ?, ?)", &self.add_tile, why) &&
        add_metadata(&self, why) &&
        crew_run(workers, &(jobs){totals->tiles, render, store, &self, true}, why) &&
        sqlite_ok(&self, sqlite3_exec(self.database, "COMMIT", NULL, NULL, NULL), why);
    sqlite3_finalize(self.add_fact);
    sqlite3_finalize(self.add_tile);
    sqlite3_close(self.database);
    sqlite3_free(path);
    return written;
}
