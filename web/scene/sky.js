// The sky: air, sun, moon, clouds and stars. The ground's shaders share its GLSL, so that haze and
// reflections match it. Positions are metres from the eye: x east, y up, z south.
import * as THREE from "../vendor/three.js";
import { lighting } from "./light.js";
import { noiseTexture } from "./noise.js";

/** @import { Eye } from "../app/state.js" */

export const VIEW_RANGE_M = 200_000;
// Every noise pattern repeats within these, so the eye's position can be given modulo them.
const CLOUD_PERIOD_M = 2 ** 17;
const GRAIN_PERIOD_M = 2 ** 12;
const CLOUD_BASE_M = 5000;
const CLOUD_CLEARANCE_M = 2500; // the layer rises ahead of a climbing eye
const WIND_M_PER_HOUR = 2500;

export const AIR_GLSL = /* glsl */ `
uniform sampler2D noiseMap;
uniform vec3 sunDirection, lightColor, skyColor, keyDirection, keyColor;
uniform vec2 cloudOffset, grainOffset;
uniform float cloudPower, cloudOpacity, cloudsAboveM, hazePerM, eyeHeightM;

// The sky's colour overhead; lower down, thicker air adds the light's, most of all near the sun.
vec3 airColor(vec3 ray) {
  float low = exp(-7.0 * max(ray.y, 0.0));
  float sunward = 0.5 + 0.5 * dot(ray, sunDirection);
  float dusk = 1.0 - smoothstep(0.0, 0.5, sunDirection.y);
  vec3 scattered = mix(lightColor.g * vec3(0.66, 0.72, 0.66), lightColor * vec3(1.0, 0.7, 1.0) * (0.22 + 0.9 * sunward * sunward), dusk);
  vec3 pale = 0.6 * skyColor + scattered;
  vec3 glow = lightColor * (pow(sunward, 14.0) * (0.12 + 1.2 * dusk * low) + 0.5 * pow(sunward, 300.0));
  return mix(skyColor * 0.8, pale, low) + glow;
}

// Fractal noise in 0..1, raised to a power.
float cloudDensity(vec2 at) {
  vec2 uv = (at + cloudOffset) / ${CLOUD_PERIOD_M}.0;
  float noise = 0.72 * texture(noiseMap, 3.0 * uv).r + 0.22 * texture(noiseMap, 17.0 * uv).g + 0.06 * texture(noiseMap, 83.0 * uv).b;
  return pow(clamp(1.9 * noise - 0.47, 0.0, 1.0), cloudPower) * cloudOpacity;
}
`;

export const DISPLAY_GLSL = /* glsl */ `
// From linear light to the screen, with a soft shoulder and some contrast, and dithered against banding.
vec4 display(vec3 color) {
  color = max(color, 0.0);
  color = mix(color, 1.0 - 0.3 * exp((0.7 - color) / 0.3), step(0.7, color));
  float dither = fract(52.98 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.00584)))) - 0.5;
  color = pow(color, vec3(1.0 / 2.2));
  return vec4(mix(color, smoothstep(0.0, 1.0, color), 0.25) + dither / 255.0, 1.0);
}
`;

const VERTEX_GLSL = /* glsl */ `
varying vec3 vRay;
void main() {
  vRay = vec3(position.x / projectionMatrix[0][0], position.y / projectionMatrix[1][1], -1.0) * mat3(viewMatrix);
  gl_Position = vec4(position.xy, 1.0, 1.0);
}
`;

const FRAGMENT_GLSL = /* glsl */ `
${AIR_GLSL}
${DISPLAY_GLSL}
uniform float starPower, starOpacity;
varying vec3 vRay;

const float STAR_CELLS = 110.0;
const float CLOUD_HAZE = 0.6; // clouds fade more slowly than the ground

vec3 hash(ivec3 cell) {
  uvec3 n = uvec3(cell + 1024);
  uint h = n.x * 0x9e3779b1u ^ n.y * 0x85ebca6bu ^ n.z * 0xc2b2ae35u;
  h = (h ^ h >> 16) * 0x7feb352du;
  h = (h ^ h >> 15) * 0x846ca68bu;
  return vec3((h ^ h >> 16) >> 16 & 0xffffu, h & 0xffu, h >> 8 & 0xffu) / vec3(65535.0, 255.0, 255.0);
}

// One candidate in each cell of a cube map. A bright sky drowns them.
vec3 stars(vec3 ray, float pixel) {
  vec3 size = abs(ray);
  vec3 face = size.y > max(size.x, size.z) ? ray.xzy : size.x > size.z ? ray.yzx : ray.xyz;
  vec2 at = STAR_CELLS * face.xy / abs(face.z);
  float side = sign(face.z) * (size.y > max(size.x, size.z) ? 1.0 : size.x > size.z ? 2.0 : 3.0);
  vec3 noise = hash(ivec3(floor(at), side));
  float brightness = max(pow(noise.x, starPower) - (skyColor.r + skyColor.g + skyColor.b) - 0.3, 0.0);
  float away = length(fract(at) - 0.25 - 0.5 * noise.yz) / min(STAR_CELLS * pixel, 0.25);
  vec3 tint = mix(vec3(1.0, 0.85, 0.7), vec3(0.75, 0.85, 1.0), noise.y);
  return tint * starOpacity * 4.0 * brightness * brightness * exp(-1.5 * away * away);
}

float disc(vec3 ray, vec3 center, float pixel) {
  return 1.0 - smoothstep(0.011 - pixel, 0.011 + pixel, distance(ray, center));
}

void main() {
  vec3 ray = normalize(vRay);
  float pixel = length(dFdy(ray));
  vec3 air = airColor(ray);
  float risen = smoothstep(0.0, 0.02, ray.y);
  float night = smoothstep(0.0, 0.2, -sunDirection.y);
  vec3 color = air + risen * (stars(ray, pixel) * smoothstep(0.0, 0.2, ray.y) + 6.0 * (lightColor + 0.05) * disc(ray, sunDirection, pixel));
  color += risen * night * vec3(0.8, 0.85, 0.9) * (disc(ray, -sunDirection, pixel) + 0.05 * exp(-16.0 * distance(ray, -sunDirection)));

  // The layer curves down to the horizon, as it would on a planet.
  float reachM = cloudsAboveM * 1.14 / (max(ray.y, 0.0) + 0.14);
  float density = cloudDensity(ray.xz * reachM);
  float sunward = clamp(4.0 * (density - cloudDensity(ray.xz * reachM + 350.0 * keyDirection.xz)), -1.0, 1.0);
  vec3 daylight = mix(lightColor * vec3(1.2, 0.9, 1.0), vec3(lightColor.g), smoothstep(0.1, 0.6, sunDirection.y));
  vec3 lit = (daylight + 0.5 * keyColor * night) * (1.3 + 0.35 * sunward) + 0.3 * skyColor;
  vec3 cloud = mix(0.9, 0.4, smoothstep(0.5, 1.0, density)) * lit;
  float cover = smoothstep(0.05, 0.5, density) * smoothstep(0.0, 0.09, ray.y) * exp(-CLOUD_HAZE * hazePerM * reachM * 0.5);
  color = mix(color, air, smoothstep(0.1, 0.35, density)); // even thin cloud hides the stars
  gl_FragColor = display(mix(color, cloud, cover));
}
`;

export class Sky {
  /** Shared with every material of the scene. @type {Record<string, THREE.IUniform>} */
  uniforms = {
    noiseMap: { value: noiseTexture() },
    cloudOffset: { value: [0, 0] },
    grainOffset: { value: [0, 0] },
    cloudsAboveM: { value: 0 },
    eyeHeightM: { value: 0 },
    ...Object.fromEntries(Object.entries(lighting({})).map(([name, value]) => [name, { value }])),
  };

  // Drawn last, at the far plane, so that it costs nothing where the ground covers it.
  mesh = Object.assign(
    new THREE.Mesh(
      new THREE.PlaneGeometry(2, 2),
      new THREE.ShaderMaterial({
        uniforms: this.uniforms,
        vertexShader: VERTEX_GLSL,
        fragmentShader: FRAGMENT_GLSL,
        depthWrite: false,
      }),
    ),
    { frustumCulled: false, renderOrder: 1 },
  );

  /** @param {Eye} eye @param {Record<string, number>} settings all of them */
  update(eye, settings) {
    const values = {
      ...lighting(settings),
      cloudOffset: [
        (eye.x - settings.hour * WIND_M_PER_HOUR) % CLOUD_PERIOD_M,
        eye.y % CLOUD_PERIOD_M,
      ],
      grainOffset: [eye.x % GRAIN_PERIOD_M, eye.y % GRAIN_PERIOD_M],
      cloudsAboveM: Math.max(CLOUD_BASE_M - eye.height, CLOUD_CLEARANCE_M),
      eyeHeightM: eye.height,
    };
    for (const [name, value] of Object.entries(values)) this.uniforms[name].value = value;
  }
}
