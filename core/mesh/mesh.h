// Triangles for a window of any edition.
#ifndef TRN_MESH_H
#define TRN_MESH_H

#include "surface/piece.h"

typedef struct mesher {
    source *from;
    const painter *colors; // of the vertices
} mesher;

// As trn_mesh_build, into an empty mesh.
trn_error trn_mesh_window(const mesher *with, const trn_window *window, const trn_mesh_def *def,
                          trn_mesh *mesh);

#endif
