#include "guide/tiff_file.h"

#include <string.h>

// More than the largest strip of a map within the limits, as a file may claim any size.
static const tmsize_t MAX_ALLOCATION_BYTES = (tmsize_t)1 << 30;

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t size) {
    tiff_file *self = handle;
    const tmsize_t read = (tmsize_t)fread(bytes, 1, (size_t)size, self->source->file);
    if (read < size) self->is_cut_short = true;
    return read;
}

static tmsize_t write_nothing(thandle_t handle, void *bytes, tmsize_t size) {
    (void)handle, (void)bytes, (void)size;
    return -1;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    tiff_file *self = handle;
    if (whence == SEEK_SET && offset > self->source->bytes) {
        self->is_cut_short = true;
        return (toff_t)-1;
    }
    FILE *file = self->source->file;
    return fseeko(file, (off_t)offset, whence) == 0 ? (toff_t)ftello(file) : (toff_t)-1;
}

static int leave_open(thandle_t handle) {
    (void)handle;
    return 0;
}

static toff_t size_of(thandle_t handle) { return ((const tiff_file *)handle)->source->bytes; }

__attribute__((format(printf, 4, 0))) static int
on_error(TIFF *tiff, void *context, const char *module, const char *format, va_list values) {
    (void)tiff, (void)module;
    tiff_file *self = context;
    if (!self->damage[0]) (void)vsnprintf(self->damage, sizeof self->damage, format, values);
    return 1;
}

// While it opens a file, libtiff warns of every tag that it does not know, GeoTIFF's among them.
__attribute__((format(printf, 4, 0))) static int
on_warning(TIFF *tiff, void *context, const char *module, const char *format, va_list values) {
    const tiff_file *self = context;
    return self->is_decoding ? on_error(tiff, context, module, format, values) : 1;
}

bool tiff_file_check(const tiff_file *self, bool succeeded, problem *why) {
    if (succeeded && !self->is_cut_short && !self->damage[0]) return true;
    return FAIL(why, PROBLEM_BAD_VALUE, "is a damaged TIFF: %s",
                self->is_cut_short ? "it is cut short"
                : self->damage[0]  ? self->damage
                                   : "its pixels cannot be decoded");
}

bool tiff_file_open(tiff_file *self, const map_source *source, problem *why) {
    *self = (tiff_file){.source = source};
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options) return fail_memory(why);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, MAX_ALLOCATION_BYTES);
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, self);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, self);
    self->tiff = TIFFClientOpenExt("the file", "rm", self, read_bytes, write_nothing, seek,
                                   leave_open, size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return tiff_file_check(self, self->tiff != NULL, why);
}

void tiff_file_close(tiff_file *self) {
    if (self->tiff) TIFFClose(self->tiff);
    self->tiff = NULL;
}
