// An EXIF segment is a label and then a small TIFF file, whose first directory has the orientation.
#include "guide/exif.h"

#include <stdbool.h>
#include <string.h>

enum { DIRECTORY_OFFSET_AT = 4, ENTRY_BYTES = 12, ENTRY_VALUE_AT = 8, TAG_ORIENTATION = 0x112 };

typedef struct exif {
    const uint8_t *bytes;
    uint64_t size;
} exif;

// 0 beyond the end.
static uint32_t number_at(exif tiff, uint64_t at, int width) {
    if (at + width > tiff.size) return 0;
    const bool big_endian = tiff.bytes[0] == 'M';
    uint32_t number = 0;
    for (int i = 0; i < width; i++)
        number = number << 8 | tiff.bytes[at + (big_endian ? i : width - 1 - i)];
    return number;
}

int exif_orientation(const uint8_t *segment, size_t bytes) {
    static const char LABEL[] = "Exif\0";
    if (bytes < sizeof LABEL || memcmp(segment, LABEL, sizeof LABEL) != 0) return 0;
    const exif tiff = {segment + sizeof LABEL, bytes - sizeof LABEL};
    const uint64_t directory = number_at(tiff, DIRECTORY_OFFSET_AT, 4);
    uint64_t entry = directory + 2;
    for (uint32_t left = number_at(tiff, directory, 2); left > 0; left--, entry += ENTRY_BYTES)
        if (number_at(tiff, entry, 2) == TAG_ORIENTATION)
            return (int)number_at(tiff, entry + ENTRY_VALUE_AT, 2);
    return 0;
}
