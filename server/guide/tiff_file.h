// Opens a map with libtiff, and keeps its complaints off standard error.
#ifndef SERVER_GUIDE_TIFF_FILE_H
#define SERVER_GUIDE_TIFF_FILE_H

#include <tiffio.h>

#include "guide/readers.h"

// libtiff points to this, so it may not move while it is open.
typedef struct tiff_file {
    TIFF *tiff;
    const map_source *source;
    bool is_decoding; // once it is, a warning means damage too
    bool is_cut_short;
    char damage[200]; // the first complaint
} tiff_file;

bool tiff_file_open(tiff_file *self, const map_source *source, problem *why);
void tiff_file_close(tiff_file *self); // after a failure too

// Fails if `succeeded` is false or libtiff has met damage.
bool tiff_file_check(const tiff_file *self, bool succeeded, problem *why);

#endif
