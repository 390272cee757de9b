// How ground, water and rock pillars are drawn, for the eye and for the shadows' height map.
import * as THREE from "../vendor/three.js";
import { HEIGHT_FRAGMENT_GLSL, SHADOW_GLSL, WARP_GLSL } from "./shadows.js";
import { AIR_GLSL, DISPLAY_GLSL, VIEW_RANGE_M } from "./sky.js";
import { DEEP_M, SAMPLES } from "./tile.js";

/** @typedef {Record<string, THREE.IUniform>} Uniforms */
/** @typedef {{seen: THREE.ShaderMaterial, caster: THREE.ShaderMaterial}} Materials */

export const LIGHT_GLSL = /* glsl */ `
${AIR_GLSL}
${SHADOW_GLSL}
const float EXPOSURE = 2.1;
const float HAZE_SCALE_HEIGHT_M = 3500.0;

// The key light that reaches a point, past hills and clouds.
vec3 keyLight(vec3 at) {
  vec2 underCloud = at.xz + keyDirection.xz * (cloudsAboveM - at.y) / max(keyDirection.y, 0.3);
  float lowSun = 1.0 + 1.2 * (1.0 - smoothstep(0.0, 0.6, keyDirection.y)); // eyes adapt
  // Scattered cloud spares the foreground, so that no view opens in gloom.
  float spared = (1.0 - smoothstep(1000.0, 6000.0, length(at))) * smoothstep(1.0, 2.5, cloudPower);
  float clouded = smoothstep(0.1, 0.7, cloudDensity(underCloud)) * (1.0 - spared);
  return EXPOSURE * lowSun * keyColor * unshadowed(at) * (1.0 - 0.7 * clouded);
}

// Surface × light colour × brightness, and the sky's light so that shade is not black.
vec3 shade(vec3 surface, vec3 normal, vec3 key) {
  vec3 fill = 0.3 * skyColor + 0.2 * dot(skyColor, vec3(0.33)) + 0.2 * lightColor + 0.22 * keyColor;
  float gloom = smoothstep(0.0, 0.3, -sunDirection.y); // colours fade by night
  surface = mix(surface, vec3(dot(surface, vec3(0.3, 0.6, 0.1))), 0.15 + 0.6 * gloom);
  return surface * (key * max(dot(normal, keyDirection), 0.0) + fill * (0.85 + 0.35 * normal.y));
}

// Haze thins with height. It is complete where the tiles end.
vec3 hazed(vec3 color, vec3 at) {
  float distanceM = length(at);
  vec3 thickness = exp(-max(eyeHeightM + at.y * vec3(0.0, 0.5, 1.0), 0.0) / HAZE_SCALE_HEIGHT_M);
  float depth = hazePerM * distanceM * dot(thickness, vec3(1.0, 4.0, 1.0) / 6.0);
  vec3 clear = exp(-depth * depth / (depth + 0.12) * vec3(0.65, 0.9, 1.4)) * (1.0 - smoothstep(0.5, 1.0, length(at.xz) / ${VIEW_RANGE_M}.0));
  return mix(airColor(at / distanceM), color, clear);
}

// Noise about 0, seen from above on flat ground and from the side on cliffs.
vec4 grain(vec3 at, vec3 normal, float periodM) {
  vec3 p = (at + vec3(grainOffset.x, eyeHeightM, grainOffset.y)) / periodM;
  float near = 1.0 - smoothstep(3.0, 25.0, length(at) / periodM); // farther off it would be seen to repeat
  if (near == 0.0) return vec4(0.0);
  vec3 weights = pow(abs(normal) + 1e-4, vec3(6.0));
  vec4 sum = weights.x * texture(noiseMap, p.zy) + weights.y * texture(noiseMap, p.xz) + weights.z * texture(noiseMap, p.xy);
  return near * (sum / dot(weights, vec3(1.0)) - 0.5);
}
`;

// A patch is a unit grid laid over a square of a tile's samples. Its skirt has y = -1.
const GROUND_VERTEX_GLSL = /* glsl */ `
${WARP_GLSL}
uniform highp sampler2D levelMap;
uniform vec3 square; // first column and row, and side, in samples
uniform float skirtM;
varying vec3 vAt;
varying vec2 vSample;

void main() {
  vSample = square.xy + square.z * position.xz;
  float heightM = texelFetch(levelMap, ivec2(vSample + 0.5), 0).r + skirtM * position.y;
  vAt = (modelMatrix * vec4(position.x, heightM, position.z, 1.0)).xyz;
#ifdef CASTER
  gl_Position = fromAbove(vAt);
#else
  gl_Position = projectionMatrix * (viewMatrix * vec4(vAt, 1.0));
#endif
}
`;

const GROUND_FRAGMENT_GLSL = /* glsl */ `
${LIGHT_GLSL}
${DISPLAY_GLSL}
uniform sampler2D colorMap, shapeMap;
varying vec3 vAt;
varying vec2 vSample;

const vec3 DEEP_WATER = vec3(0.004, 0.04, 0.075);
const vec3 ABSORPTION_PER_M = vec3(0.5, 0.17, 0.14);

vec3 water(vec3 bed, float depthM, vec3 key, vec2 ripple) {
  vec3 ray = normalize(vAt);
  vec3 normal = normalize(vec3(ripple.x, 1.0, ripple.y));
  vec3 mirrored = reflect(ray, normal);
  mirrored.y = abs(mirrored.y);
  vec3 body = shade(mix(DEEP_WATER, bed, exp(-(depthM + 1.0) * ABSORPTION_PER_M)), vec3(0.0, 1.0, 0.0), key);
  float fresnel = 0.03 + 0.6 * pow(1.0 - clamp(-dot(ray, normal), 0.0, 1.0), 5.0);
  float glint = pow(max(dot(normalize(keyDirection - ray), normal), 0.0), 400.0);
  return mix(body, airColor(normalize(mirrored + vec3(0.0, 0.08, 0.0))), fresnel) + key * glint * (0.2 + 2.0 * fresnel);
}

void main() {
  vec2 uv = (vSample + 0.5) / ${SAMPLES}.0;
  vec3 shape = (255.0 * texture(shapeMap, uv).rgb - 128.0) / 127.0;
  shape *= abs(shape); // see packShape()
  vec3 normal = vec3(shape.x, sqrt(max(1.0 - dot(shape.xy, shape.xy), 0.0)), shape.y);
  vec3 surface = pow(texture(colorMap, uv).rgb, vec3(2.2));

  // Grain finer than the tiles.
  vec4 fine = grain(vAt, normal, 2.0), middle = grain(vAt, normal, 32.0), broad = grain(vAt, normal, 512.0);
  vec3 bed = surface;
  surface *= 1.0 + 1.3 * fine.b + 0.8 * middle.b + 0.4 * broad.b;
  float green = clamp(4.0 * (surface.g - surface.r) / surface.g, 0.0, 1.0);
  surface.r *= 1.0 + green * (0.25 + 1.2 * (fine.a + middle.a + broad.a)); // drier and lusher patches
  vec2 bumps = (1.0 - 0.45 * green) * (1.2 * fine.rg + 1.2 * middle.rg + 0.7 * broad.rg);

  // Dark green is forest. Beyond the trees that are drawn, noise stands for their crowns.
  float canopy = green * (1.0 - smoothstep(0.09, 0.17, bed.g)) * smoothstep(60.0, 200.0, length(vAt));
  vec3 crowns = texture(noiseMap, (vAt.xz + grainOffset) / 128.0 + 1.5 * broad.rg).rgb - 0.5;
  surface *= 1.0 + canopy * (1.2 * crowns.b - 0.25);
  bumps += 2.0 * canopy * crowns.rg;

  vec3 key = keyLight(vAt);
  vec3 color = shade(surface, normalize(normal + vec3(bumps.x, 0.0, bumps.y)), key);
  float wet = clamp(0.5 + shape.z / max(fwidth(shape.z), 1e-5), 0.0, 1.0);
  if (wet > 0.0) color = mix(color, water(bed, max(shape.z, 0.0) * ${DEEP_M}.0, key, 0.12 * (fine.ra + middle.ra + broad.ra)), wet);
  gl_FragColor = display(hazed(color, vAt));
}
`;

const PILLAR_VERTEX_GLSL = /* glsl */ `
${WARP_GLSL}
varying vec3 vAt, vNormal, vSurface;

void main() {
  vAt = (modelMatrix * vec4(position, 1.0)).xyz;
  vNormal = normal;
  vSurface = color.rgb;
#ifdef CASTER
  gl_Position = fromAbove(vAt);
#else
  gl_Position = projectionMatrix * (viewMatrix * vec4(vAt, 1.0));
#endif
}
`;

const PILLAR_FRAGMENT_GLSL = /* glsl */ `
${LIGHT_GLSL}
${DISPLAY_GLSL}
varying vec3 vAt, vNormal, vSurface;

void main() {
  vec3 normal = normalize(vNormal);
  vec4 fine = grain(vAt, normal, 16.0), broad = grain(vAt, normal, 64.0);
  vec3 p = vAt + vec3(grainOffset.x, eyeHeightM, grainOffset.y);
  float beds = texture(noiseMap, vec2((p.x + p.z) / 1024.0, p.y / 32.0 + 0.25 * broad.r)).r - 0.5;
  float stains = texture(noiseMap, vec2((abs(normal.x) > abs(normal.z) ? p.z : p.x) / 64.0 + 0.15 * broad.g, p.y / 512.0)).g - 0.5;
  // Noise frays the edge between rock and scrub, which the vertices alone would blur.
  float green = (vSurface.g - vSurface.r) / vSurface.g;
  float scrub = smoothstep(0.0, 0.15, green + 0.9 * fine.a + 0.6 * broad.b) * smoothstep(-0.25, -0.05, green);
  vec3 rock = vSurface * (1.0 + 0.5 * beds + 0.6 * stains + 0.7 * broad.a);
  vec3 surface = mix(rock, min(vSurface, vec3(0.045, 0.1, 0.03)) * (0.85 + 2.0 * fine.b + broad.a), scrub);
  vec3 key = keyLight(vAt + normal * shadowTexelM(vAt.xz));
  gl_FragColor = display(hazed(shade(surface, normalize(normal + fine.rgb + broad.rgb + vec3(0.0, beds, 0.0)), key), vAt));
}
`;

/** @param {THREE.ShaderMaterialParameters} parameters @returns {Materials} which share their uniforms */
function pair(parameters) {
  const caster = {
    fragmentShader: HEIGHT_FRAGMENT_GLSL,
    defines: { CASTER: 1 },
    side: THREE.DoubleSide,
  };
  return {
    seen: new THREE.ShaderMaterial(parameters),
    caster: new THREE.ShaderMaterial({ ...parameters, ...caster }),
  };
}

/** @param {Uniforms} shared the sky's and the shadows' */
export function groundMaterials(shared) {
  const own = ["levelMap", "shapeMap", "colorMap", "square", "skirtM"].map((name) => [
    name,
    { value: null },
  ]);
  return pair({
    uniforms: { ...shared, ...Object.fromEntries(own) },
    vertexShader: GROUND_VERTEX_GLSL,
    fragmentShader: GROUND_FRAGMENT_GLSL,
  });
}

/** @param {Uniforms} shared the sky's and the shadows' */
export const pillarMaterials = (shared) =>
  pair({
    uniforms: shared,
    vertexShader: PILLAR_VERTEX_GLSL,
    fragmentShader: PILLAR_FRAGMENT_GLSL,
    vertexColors: true,
  });
