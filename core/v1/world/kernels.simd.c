// The entry points of one instruction set's kernels.
#include "v1/drainage/kernels.h"
#include "v1/render/surface.h"

const kernels V(kernels) = {V(make_level), V(copy_block), V(render_piece)};
