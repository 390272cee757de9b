#ifndef SERVER_GUIDE_EXIF_H
#define SERVER_GUIDE_EXIF_H

#include <stddef.h>
#include <stdint.h>

// The Orientation tag in a JPEG's APP1 segment, or 0 if that has none.
int exif_orientation(const uint8_t *segment, size_t bytes);

#endif
