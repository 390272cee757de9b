// The viewer's files, built into the program.
#ifndef TERRANE_WEB_ASSETS_H
#define TERRANE_WEB_ASSETS_H

#include <stddef.h>

typedef struct web_asset {
    const char *path; // "index.html", "vendor/leaflet.js"
    const char *content_type;
    const unsigned char *bytes;
    size_t size;
} web_asset;

extern const web_asset web_assets[];
extern const size_t web_asset_count;

#endif
