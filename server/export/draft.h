// An output that is written under a hidden name beside its own, and renamed only once it is whole
// and on the disk. Until then, whatever had that name is untouched.
#ifndef SERVER_EXPORT_DRAFT_H
#define SERVER_EXPORT_DRAFT_H

#include <limits.h>
#include <stdio.h>

#include "base/problem.h"

typedef struct draft {
    char name[PATH_MAX];      // as the user gave it, for messages
    char target[PATH_MAX];    // with links followed, so that a link stays a link
    char temporary[PATH_MAX]; // empty unless it exists
    FILE *file;               // NULL for a folder
} draft;

// A file may replace a regular file. A folder may replace only an empty one.
bool draft_open_file(draft *self, const char *path, problem *why);
bool draft_open_folder(draft *self, const char *path, problem *why);

bool draft_write(draft *self, const void *bytes, size_t size, problem *why);

// Writes a whole file at `relative` within a folder, making the folders above it. Any thread may.
bool draft_add_file(const draft *self, const char *relative, const void *bytes, size_t size,
                    problem *why);

// Explains errno as a failure to write this output. Always false.
bool draft_fail(const draft *self, problem *why);

// The last step that can run out of room, and then the one that gives it its name.
bool draft_flush(draft *self, problem *why);
bool draft_publish(draft *self, problem *why);

// Removes it unless it was published. A zeroed or failed draft is allowed.
void draft_close(draft *self);

#endif
