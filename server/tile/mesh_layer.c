#include "tile/mesh_layer.h"

#include "encode/glb.h"
#include "tile/renderer.h"

bool render_mesh(renderer *self, const tile_request *request, const trn_window *window,
                 trn_mesh *mesh, problem *why) {
    trn_mesh_def def = trn_default_mesh_def();
    def.error_m = request->options.error_m;
    def.ground = request->options.ground;
    def.pillars = request->options.pillars;
    def.skirts = request->options.skirts;
    return core_ok(trn_terrain_mesh(self->generator, renderer_terrain(self, &request->world),
                                    window, &def, mesh),
                   why);
}

bool make_mesh_tile(renderer *self, const tile_request *request, buffer *out, problem *why) {
    trn_window window;
    trn_mesh mesh = {0};
    const bool made = core_ok(trn_tile_window(request->z, request->x, request->y,
                                              request->options.size, TRN_GRID_CORNER, &window),
                              why) &&
                      render_mesh(self, request, &window, &mesh, why) &&
                      encode_glb(&mesh, out, why);
    trn_mesh_free(&mesh);
    return made;
}
