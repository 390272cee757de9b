// Cast shadows from underfoot to the horizon. The land is drawn from above into a height map whose
// texels grow with their distance from the eye. A second pass walks from each texel towards the
// light, and keeps the height below which that spot lies in shadow.
import * as THREE from "../vendor/three.js";

const REACH_M = 120_000;
const MIN_CORE_M = 40;
const STEPS = 40;

export const WARP_GLSL = /* glsl */ `
uniform float shadowCoreM, shadowSpread, shadowSide;

// From metres east and south of the eye to the unit disc.
vec2 warp(vec2 at) {
  float radius = max(length(at), 1e-3);
  return at / radius * log(1.0 + radius / shadowCoreM) / shadowSpread;
}

float shadowTexelM(vec2 at) {
  return (length(at) + shadowCoreM) * shadowSpread * 2.0 / shadowSide;
}

// Where a point goes in the height map: the highest wins the depth test.
vec4 fromAbove(vec3 at) {
  return vec4(warp(at.xz), -at.y / 65536.0, 1.0);
}
`;

export const SHADOW_GLSL = /* glsl */ `
${WARP_GLSL}
uniform sampler2D shadowMap;
uniform float shadowStrength;

float unshadowed(vec3 at) {
  vec2 disc = warp(at.xz);
  float depth = (texture(shadowMap, 0.5 + 0.5 * disc).r - at.y) / shadowTexelM(at.xz);
  return 1.0 - shadowStrength * smoothstep(0.0, 0.8, depth) * (1.0 - smoothstep(0.92, 1.0, length(disc)));
}
`;

export const HEIGHT_FRAGMENT_GLSL = /* glsl */ `
varying vec3 vAt;
void main() { gl_FragColor = vec4(vAt.y, 0.0, 0.0, 1.0); }
`;

const MARCH_VERTEX_GLSL = /* glsl */ `
varying vec2 vDisc;
void main() {
  vDisc = position.xy;
  gl_Position = vec4(position.xy, 0.0, 1.0);
}
`;

const MARCH_FRAGMENT_GLSL = /* glsl */ `
${WARP_GLSL}
uniform sampler2D heightMap;
uniform vec3 keyDirection;
varying vec2 vDisc;

void main() {
  float radius = max(length(vDisc), 1e-6);
  if (radius > 1.01) discard;
  vec2 at = vDisc / radius * shadowCoreM * (exp(radius * shadowSpread) - 1.0);
  vec2 toward = normalize(keyDirection.xz);
  float rise = max(keyDirection.y, 0.0) / length(keyDirection.xz);

  // The first steps are skipped, or the coarse map would shade the ground that it stands for.
  float alongM = 1.5 * shadowTexelM(at);
  float lastM = clamp(3000.0 / max(rise, 0.1), 8.0 * alongM, 400.0 * alongM);
  float growth = pow(lastM / alongM, 1.0 / ${STEPS}.0);
  float ceilingM = -60000.0;
  for (int i = 0; i < ${STEPS}; i++) {
    float heightM = textureLod(heightMap, 0.5 + 0.5 * warp(at + alongM * toward), 0.0).r;
    ceilingM = max(ceilingM, heightM - alongM * rise);
    alongM *= growth;
  }
  gl_FragColor = vec4(ceilingM, 0.0, 0.0, 1.0);
}
`;

export class Shadows {
  // Heights are relative to the eye, which half floats hold well enough at every distance.
  #heights = new THREE.WebGLRenderTarget(1, 1, {
    type: THREE.HalfFloatType,
    format: THREE.RedFormat,
  });
  #ceilings = new THREE.WebGLRenderTarget(1, 1, {
    type: THREE.HalfFloatType,
    format: THREE.RedFormat,
    depthBuffer: false,
  });

  /** @type {Record<string, THREE.IUniform>} */
  uniforms = {
    shadowMap: { value: null },
    shadowCoreM: { value: 1 },
    shadowSpread: { value: 1 },
    shadowSide: { value: 1 },
    shadowStrength: { value: 0 },
  };

  /** @param {THREE.WebGLRenderer} renderer @param {Record<string, THREE.IUniform>} skyUniforms */
  constructor(renderer, skyUniforms) {
    this.renderer = renderer;
    const uniforms = {
      ...skyUniforms,
      ...this.uniforms,
      heightMap: { value: this.#heights.texture },
    };
    const material = new THREE.ShaderMaterial({
      uniforms,
      vertexShader: MARCH_VERTEX_GLSL,
      fragmentShader: MARCH_FRAGMENT_GLSL,
    });
    this.march = Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), {
      frustumCulled: false,
    });
    this.supported = ["EXT_color_buffer_float", "EXT_color_buffer_half_float"].some((name) =>
      renderer.extensions.has(name),
    );
  }

  /**
   * @param {THREE.Object3D} casters whose shaders use fromAbove() and HEIGHT_FRAGMENT_GLSL
   * @param {THREE.Camera} camera
   * @param {number} side of the maps, in texels
   * @param {number} clearanceM the eye's height over the ground
   */
  update(casters, camera, side, clearanceM) {
    if (!this.supported) return;
    const { renderer, uniforms } = this;
    const coreM = Math.max(2 * clearanceM, MIN_CORE_M);
    uniforms.shadowCoreM.value = coreM;
    uniforms.shadowSpread.value = Math.log(1 + REACH_M / coreM);
    uniforms.shadowSide.value = side;
    uniforms.shadowStrength.value = 1;
    uniforms.shadowMap.value = this.#ceilings.texture;

    for (const [target, subject] of /** @type {const} */ ([
      [this.#heights, casters],
      [this.#ceilings, this.march],
    ])) {
      target.setSize(side, side);
      renderer.setRenderTarget(target);
      renderer.render(subject, camera);
    }
    renderer.setRenderTarget(null);
  }
}
