// A texture of fractal gradient noise that tiles, with a different pattern in each channel.
import * as THREE from "../vendor/three.js";

const SIDE = 256;
const PERIODS = [4, 8, 16, 32, 64];
const GAIN = 0.6;
const CONTRAST = 1.15;

/** @param {number} n @returns {number} from 0 to 1 */
export function hash(n) {
  n = Math.imul(n ^ (n >>> 16), 0x7feb352d);
  n = Math.imul(n ^ (n >>> 15), 0x846ca68b);
  return ((n ^ (n >>> 16)) >>> 0) / 2 ** 32;
}

/** @param {number} t */
const fade = (t) => t * t * t * (t * (6 * t - 15) + 10);

/** @param {Float32Array} sum @param {number} period lattice cells a side @param {number} amplitude @param {number} seed */
function addOctave(sum, period, amplitude, seed) {
  const angles = Array.from(
    { length: period ** 2 },
    (_, i) => 2 * Math.PI * hash(seed * 65537 + i),
  );
  const [across, down] = [angles.map(Math.cos), angles.map(Math.sin)];
  /** @param {number} column @param {number} row @param {number} dx @param {number} dy */
  const corner = (column, row, dx, dy) => {
    const i = (row % period) * period + (column % period);
    return across[i] * dx + down[i] * dy;
  };
  // Each octave is shifted, or all would be zero on the coarsest lattice.
  const shift = hash(seed) * period;
  for (let i = 0; i < sum.length; i++) {
    const x = ((i % SIDE) * period) / SIDE + shift;
    const y = (Math.floor(i / SIDE) * period) / SIDE + shift;
    const column = Math.floor(x);
    const row = Math.floor(y);
    const dx = x - column;
    const dy = y - row;
    const north = THREE.MathUtils.lerp(
      corner(column, row, dx, dy),
      corner(column + 1, row, dx - 1, dy),
      fade(dx),
    );
    const south = THREE.MathUtils.lerp(
      corner(column, row + 1, dx, dy - 1),
      corner(column + 1, row + 1, dx - 1, dy - 1),
      fade(dx),
    );
    sum[i] += amplitude * THREE.MathUtils.lerp(north, south, fade(dy));
  }
}

/** @param {THREE.Texture} texture made smooth at every distance */
export function withMipmaps(texture) {
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.generateMipmaps = true;
  texture.needsUpdate = true;
  return texture;
}

export function noiseTexture() {
  const bytes = new Uint8ClampedArray(4 * SIDE ** 2);
  for (let channel = 0; channel < 4; channel++) {
    const sum = new Float32Array(SIDE ** 2);
    PERIODS.forEach((period, octave) =>
      addOctave(sum, period, GAIN ** octave, 1 + 8 * channel + octave),
    );
    sum.forEach((value, i) => (bytes[4 * i + channel] = 255 * (0.5 + 0.5 * CONTRAST * value)));
  }
  const texture = new THREE.DataTexture(new Uint8Array(bytes.buffer), SIDE, SIDE);
  texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
  return withMipmaps(texture);
}
