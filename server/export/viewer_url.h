// Reads a link to the viewer as it arrives from an address bar, a shell or a web page.
#ifndef SERVER_EXPORT_VIEWER_URL_H
#define SERVER_EXPORT_VIEWER_URL_H

#include "base/url.h"

// Gives the pairs after the '#'; a null `text` gives none. It refuses a link that may mean another
// world or place than those pairs do.
bool viewer_url_parse(const char *text, url *parsed, problem *why);

// The first key that the viewer does not have, or NULL.
const char *viewer_url_foreign_key(const url *parsed);

#endif
