// The entry points of one instruction set's kernels.
#include "drainage/kernels.h"
#include "render/surface.h"

const kernels V(kernels) = {V(make_level), V(copy_block), V(render_piece)};
