// Reads a link to the viewer as it arrives from an address bar, a shell or a web page.
#ifndef SERVER_EXPORT_VIEWER_URL_H
#define SERVER_EXPORT_VIEWER_URL_H

#include "base/url.h"
#include "config/editions.h"

typedef struct viewer_url {
    url pairs;              // those after the '#'
    const edition *edition; // that the viewer shows for it
} viewer_url;

// A null `text` gives no pairs and no edition. It refuses a link that may mean another world or
// place than its pairs do.
bool viewer_url_parse(const char *text, viewer_url *link, problem *why);

// The first key that the viewer does not have in an edition, or NULL.
const char *viewer_url_foreign_key(const viewer_url *link, const edition *which);

#endif
