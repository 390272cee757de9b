#ifndef SERVER_GUIDE_IDCT_H
#define SERVER_GUIDE_IDCT_H

#include <stddef.h>
#include <stdint.h>

enum { BLOCK_SIDE = 8, BLOCK_SIZE = BLOCK_SIDE * BLOCK_SIDE };

// Turns one block of a JPEG into 8 rows of 8 samples, `stride` bytes apart.
void inverse_dct(const int16_t coefficients[BLOCK_SIZE], const uint16_t quanta[BLOCK_SIZE],
                 uint8_t *samples, size_t stride);

#endif
