#include "export/draft.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum {
    MAX_PATH_BYTES = PATH_MAX - 256,
    OPEN_FOLDERS = 8,
    PERMISSION_BITS = 0777,
    FILE_MODE = 0666
};

bool draft_fail(const draft *self, problem *why) {
    return FAIL(why, PROBLEM_FAILED, "cannot write %.300s: %s", self->name, strerror(errno));
}

static mode_t default_mode(mode_t wanted) {
    const mode_t mask = umask(0);
    umask(mask);
    return wanted & ~mask;
}

// Fills in the names, leaving the temporary one in `pattern`. `existing` is zeroed if nothing is
// there.
static bool name_draft(draft *self, const char *path, char *pattern, struct stat *existing,
                       problem *why) {
    if (strlen(path) > MAX_PATH_BYTES)
        return FAIL(why, PROBLEM_BAD_VALUE, "a path may have at most %d bytes", MAX_PATH_BYTES);
    (void)snprintf(self->name, sizeof self->name, "%s", path);
    if (!realpath(path, self->target))
        (void)snprintf(self->target, sizeof self->target, "%s", path);
    for (size_t end = strlen(self->target); end > 1 && self->target[end - 1] == '/'; end--)
        self->target[end - 1] = '\0';
    const char *slash = strrchr(self->target, '/');
    const int folder_bytes = slash ? (int)(slash + 1 - self->target) : 0;
    if (snprintf(pattern, PATH_MAX, "%.*s.terrane-export-XXXXXX", folder_bytes, self->target) >=
        PATH_MAX) {
        errno = ENAMETOOLONG;
        return draft_fail(self, why);
    }
    if (stat(self->target, existing) == 0)
        return access(self->target, W_OK) == 0 || draft_fail(self, why);
    *existing = (struct stat){0};
    return errno == ENOENT || draft_fail(self, why);
}

bool draft_open_file(draft *self, const char *path, problem *why) {
    char pattern[PATH_MAX];
    struct stat existing;
    if (!name_draft(self, path, pattern, &existing, why)) return false;
    if (existing.st_mode && !S_ISREG(existing.st_mode))
        return FAIL(why, PROBLEM_BAD_VALUE, "%.300s exists and is not a regular file", path);
    const int descriptor = mkostemp(pattern, O_CLOEXEC);
    if (descriptor < 0) return draft_fail(self, why);
    memcpy(self->temporary, pattern, sizeof pattern);
    // Some file systems have no modes, which is no reason to fail.
    (void)fchmod(descriptor,
                 existing.st_mode ? existing.st_mode & PERMISSION_BITS : default_mode(FILE_MODE));
    self->file = fdopen(descriptor, "wb");
    if (self->file) return true;
    close(descriptor);
    return fail_memory(why);
}

static bool is_empty_folder(const char *path) {
    DIR *folder = opendir(path);
    if (!folder) return false;
    const struct dirent *entry = readdir(folder);
    while (entry && (text_is(entry->d_name, ".") || text_is(entry->d_name, "..")))
        entry = readdir(folder);
    const bool empty = entry == NULL;
    closedir(folder);
    return empty;
}

bool draft_open_folder(draft *self, const char *path, problem *why) {
    char pattern[PATH_MAX];
    struct stat existing;
    if (!name_draft(self, path, pattern, &existing, why)) return false;
    if (existing.st_mode && !is_empty_folder(self->target))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "%.300s exists and is not an empty folder; name a new one", path);
    if (!mkdtemp(pattern)) return draft_fail(self, why);
    memcpy(self->temporary, pattern, sizeof pattern);
    (void)chmod(pattern, existing.st_mode ? existing.st_mode & PERMISSION_BITS
                                          : default_mode(PERMISSION_BITS));
    return true;
}

bool draft_write(draft *self, const void *bytes, size_t size, problem *why) {
    return size == 0 || fwrite(bytes, 1, size, self->file) == size || draft_fail(self, why);
}

bool draft_add_file(const draft *self, const char *relative, const void *bytes, size_t size,
                    problem *why) {
    char path[2 * PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", self->temporary, relative);
    for (char *slash = strchr(path + strlen(self->temporary) + 1, '/'); slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, PERMISSION_BITS) != 0 && errno != EEXIST) return draft_fail(self, why);
        *slash = '/';
    }
    FILE *file = fopen(path, "wbe");
    if (!file) return draft_fail(self, why);
    const bool written = fwrite(bytes, 1, size, file) == size || draft_fail(self, why);
    return (fclose(file) == 0 || draft_fail(self, why)) && written;
}

bool draft_flush(draft *self, problem *why) {
    if (self->file)
        return (fflush(self->file) == 0 && fsync(fileno(self->file)) == 0) || draft_fail(self, why);
    // One call for a whole folder is far quicker than one for each of its tiles.
    const int folder = open(self->temporary, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool flushed = (folder >= 0 && syncfs(folder) == 0) || draft_fail(self, why);
    if (folder >= 0) close(folder);
    return flushed;
}

bool draft_publish(draft *self, problem *why) {
    if (rename(self->temporary, self->target) != 0) return draft_fail(self, why);
    self->temporary[0] = '\0';
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *depth) {
    (void)status;
    (void)type;
    (void)depth;
    (void)remove(path);
    return 0;
}

void draft_close(draft *self) {
    if (self->file) (void)fclose(self->file);
    self->file = NULL;
    if (self->temporary[0]) nftw(self->temporary, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    self->temporary[0] = '\0';
}
