// What GeoTIFF's tags and GDAL's say about a TIFF's pixels.
#ifndef SERVER_GUIDE_GEOTIFF_H
#define SERVER_GUIDE_GEOTIFF_H

#include <stdbool.h>
#include <tiffio.h>

typedef struct geotiff {
    double pixel_m, stretch; // as in a raster
    bool is_south_first;
    bool has_no_data;
    double no_data;       // NaN if there is none, though it may be NaN itself
    double scale, offset; // metres are sample * scale + offset
} geotiff;

geotiff geotiff_read(TIFF *tiff);

#endif
