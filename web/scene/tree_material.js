// Draws each tree on a quad that faces the eye: a lumpy crown or a ragged cone, lit as a solid.
import * as THREE from "../vendor/three.js";
import { LIGHT_GLSL } from "./materials.js";
import { DISPLAY_GLSL } from "./sky.js";
import { SAMPLES } from "./tile.js";

const VERTEX_GLSL = /* glsl */ `
${LIGHT_GLSL}
uniform sampler2D colorMap;
uniform vec3 square;
uniform float treeRangeM, treeScale;
attribute vec3 root;   // column, height and row
attribute vec4 traits; // two random numbers, whether a conifer, and whether seen from afar
varying vec2 vQuad;
varying vec3 vRight, vUp, vBack, vKey, vFill, vAir, vTraits;

const float HEIGHT_M = 12.0;
const float CLEARING_M = 60.0; // trees make way for the eye, so that there is always a view

void main() {
  vec2 unit = (root.xz - square.xy) / square.z;
  vec3 foot = (modelMatrix * vec4(unit.x, root.y, unit.y, 1.0)).xyz;
  float distanceM = length(foot), reach = distanceM / treeRangeM;
  vec3 ground = pow(textureLod(colorMap, (root.xz + 0.5) / ${SAMPLES}.0, 0.0).rgb, vec3(2.2));

  // With distance, three trees in four dwindle while the fourth spreads; then it goes too.
  float thinned = smoothstep(0.3, 0.5, reach);
  float size = mix(1.0 - thinned, (1.0 + 0.45 * thinned) * (1.0 - smoothstep(0.7, 1.0, reach)), traits.w);
  size *= treeScale * HEIGHT_M * (0.65 + 0.7 * traits.x * traits.x) * (1.0 + 0.25 * traits.z);
  size *= smoothstep(1.0, 1.1, distanceM / CLEARING_M - traits.y);
  bool inPatch = min(unit.x, unit.y) >= 0.0 && max(unit.x, unit.y) < 1.0;
  if (!inPatch || size < 1.5 || ground.g < 0.95 * ground.r || ground.g < 1.3 * ground.b) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    return;
  }

  vec3 middle = foot + vec3(0.0, 0.47 * size, 0.0);
  vBack = -normalize(middle);
  vRight = normalize(vec3(vBack.z + 1e-4, 0.0, -vBack.x));
  vUp = cross(vBack, vRight);
  vQuad = position.xy;
  vTraits = vec3(traits.xy, traits.z * step(vBack.y, 0.85));
  vec3 at = middle + size * (vRight * position.x * mix(0.5, 0.3, traits.z) + vUp * (position.y - 0.5));
  gl_Position = projectionMatrix * (viewMatrix * vec4(at, 1.0));

  vec3 leaves = mix(ground, vec3(0.03, 0.07, 0.018), 0.55) * mix(vec3(0.7, 0.85, 0.9), vec3(1.9, 1.45, 1.0), traits.y * traits.y);
  leaves *= mix(vec3(1.15), vec3(0.6, 0.75, 0.9), traits.z);
  vAir = hazed(vec3(0.0), middle);
  vec3 clear = hazed(vec3(1.0), middle) - vAir;
  vFill = shade(leaves, vec3(0.0, 1.0, 0.0), vec3(0.0));
  vKey = clear * (shade(leaves, keyDirection, keyLight(middle)) - shade(leaves, keyDirection, vec3(0.0)));
  vFill *= clear;
}
`;

const FRAGMENT_GLSL = /* glsl */ `
${DISPLAY_GLSL}
uniform sampler2D noiseMap;
uniform vec3 keyDirection;
varying vec2 vQuad;
varying vec3 vRight, vUp, vBack, vKey, vFill, vAir, vTraits;

void main() {
  vec3 lumps = texture(noiseMap, vQuad * vec2(0.4, 0.8) + 7.0 * vTraits.xy).rgb - 0.5;
  vec3 sprigs = texture(noiseMap, vQuad * vec2(1.7, 3.4) + 5.0 * vTraits.yx).rgb - 0.5;
  float ragged = 0.6 * lumps.b + 0.5 * sprigs.b;
  vec2 ball = vec2(vQuad.x, (vQuad.y - 0.56) / 0.44) / (0.84 + ragged);
  float coneWidth = (1.0 - vQuad.y) * (1.0 + 1.5 * ragged - 0.3 * fract(7.0 * vQuad.y + lumps.r));
  vec2 crown = mix(ball, vec2(vQuad.x / max(coneWidth, 1e-3), 0.3), vTraits.z);
  float depth = 1.0 - dot(crown, crown);
  bool leafy = depth > 0.0 && vQuad.y > 0.1;
  if (!leafy && (abs(vQuad.x) > 0.05 || vQuad.y > 0.3)) discard;

  vec2 tilt = crown + 2.2 * lumps.rg + 1.6 * sprigs.rg;
  vec3 normal = normalize(vRight * tilt.x + vUp * tilt.y + vBack * sqrt(max(depth, 0.05)));
  float open = smoothstep(-0.1, 0.85, vQuad.y + ragged); // neighbours shade the lower boughs
  vec3 color = open * (vKey * max(0.8 * dot(normal, keyDirection) + 0.2, 0.0) + vFill);
  gl_FragColor = display(vAir + (leafy ? color : vFill.grb * 0.25));
}
`;

/** @param {import("./materials.js").Uniforms} uniforms those of the patch that the trees stand on */
export const treeMaterial = (uniforms) =>
  new THREE.ShaderMaterial({ uniforms, vertexShader: VERTEX_GLSL, fragmentShader: FRAGMENT_GLSL });
