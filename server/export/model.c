// One GLB of a region: a node for each tile's worth of ground and of pillars, which an engine can
// cull. The data is streamed behind room for the head, which is written last.
#include <stdlib.h>

#include "encode/glb.h"
#include "export/place.h"
#include "export/writers.h"
#include "tile/mesh_layer.h"

// A block's nodes, which a worker leaves at the start of its output.
typedef struct block_nodes {
    glb_node nodes[GLB_NODES_PER_MESH];
    int count;
} block_nodes;

typedef struct model {
    const export_plan *plan;
    draft *out;
    int columns;
    glb_node *nodes;
    size_t node_count;
    uint64_t bytes;
} model;

static bool mesh_block(void *context, int64_t index, hand *by, problem *why) {
    const model *self = context;
    const trn_window *whole = &self->plan->window;
    const span across = span_at(whole->x, whole->width - 1, (int)(index % self->columns));
    const span down = span_at(whole->y, whole->height - 1, (int)(index / self->columns));
    const trn_window block = {whole->zoom,      across.first,   down.first,
                              across.count + 1, down.count + 1, TRN_GRID_CORNER};
    trn_mesh mesh;
    if (!render_mesh(&by->renderer, &self->plan->request, &block, &mesh, why)) return false;
    block_nodes made = {0};
    made.count = glb_describe(&mesh, made.nodes);
    for (int i = 0; i < made.count; i++) {
        made.nodes[i].east_m = (double)(block.x - whole->x) * trn_cell_m(whole->zoom);
        made.nodes[i].south_m = (double)(block.y - whole->y) * trn_cell_m(whole->zoom);
    }
    const bool packed =
        buffer_append(&by->output, &made, sizeof made) && glb_append_data(&mesh, &by->output);
    trn_mesh_free(&mesh);
    return packed || fail_memory(why);
}

static bool write_block(void *context, int64_t index, hand *by, problem *why) {
    (void)index;
    model *self = context;
    const block_nodes *made = (const block_nodes *)by->output.bytes;
    const size_t size = by->output.size - sizeof *made;
    for (int i = 0; i < made->count; i++) self->nodes[self->node_count++] = made->nodes[i];
    self->bytes += size;
    if (self->bytes > UINT32_MAX)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "a GLB file holds at most 4 GB; lower --size, or raise the error with --set "
                    "error=METRES");
    return draft_write(self->out, by->output.bytes + sizeof *made, size, why);
}

static bool seek(draft *out, size_t offset, problem *why) {
    return fseeko(out->file, (off_t)offset, SEEK_SET) == 0 || draft_fail(out, why);
}

bool write_model(const export_plan *plan, crew *workers, draft *out, export_totals *totals,
                 problem *why) {
    const trn_window *whole = &plan->window;
    const int columns = span_count(whole->x, whole->width - 1);
    const int64_t blocks = (int64_t)columns * span_count(whole->y, whole->height - 1);
    const size_t most_nodes = (size_t)blocks * GLB_NODES_PER_MESH;
    const size_t head_bytes = glb_most_head_bytes(most_nodes);
    model made = {plan, out, columns, malloc(most_nodes * sizeof(glb_node)), 0, head_bytes};
    if (!made.nodes) return fail_memory(why);
    buffer head = {0};
    crew_begin_stage(workers, "Writing", blocks);
    const bool written =
        seek(out, head_bytes, why) &&
        crew_run(workers, &(jobs){blocks, mesh_block, write_block, &made, true}, why) &&
        glb_append_head(made.nodes, made.node_count, head_bytes, &head, why) && seek(out, 0, why) &&
        draft_write(out, head.bytes, head.size, why);
    for (size_t i = 0; i < made.node_count; i++) totals->triangles += made.nodes[i].index_count / 3;
    buffer_free(&head);
    free(made.nodes);
    return written;
}
