#include "base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static double read_clock_s(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_now_s(void) { return read_clock_s(CLOCK_MONOTONIC); }

double clock_thread_cpu_s(void) { return read_clock_s(CLOCK_THREAD_CPUTIME_ID); }

void clock_sleep_s(double seconds) {
    const struct timespec span = {(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)};
    nanosleep(&span, NULL);
}

// The number at `index` on a file's first line, or 0.
static double read_number(const char *folder, const char *name, int index) {
    char path[PATH_MAX];
    char line[128];
    if ((size_t)snprintf(path, sizeof path, "%s/%s", folder, name) >= sizeof path) return 0;
    FILE *file = fopen(path, "re");
    if (!file) return 0;
    char *next = fgets(line, sizeof line, file);
    (void)fclose(file);
    double number = 0;
    for (int i = 0; next && i <= index; i++) number = strtod(next, &next);
    return number;
}

static double quota_of_group(const char *folder, bool unified) {
    const double quota = read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    const double period = read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

// Walks up to the root, which is also where a container finds its own group mounted.
static double quota_of_lineage(const char *mount, char *group, bool unified) {
    double cores = INFINITY;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char folder[PATH_MAX];
        *end = '\0';
        if ((size_t)snprintf(folder, sizeof folder, "%s%s%s", mount, unified ? "" : "/cpu", group) <
            sizeof folder)
            cores = fmin(cores, quota_of_group(folder, unified));
    }
    return cores;
}

int cgroup_quota_cores(const char *membership, const char *mount) {
    FILE *file = fopen(membership, "re");
    if (!file) return 0;
    double cores = INFINITY;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) { // id:controller,controller:/group
        line[strcspn(line, "\n")] = '\0';
        char *group = line;
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        while (group && controllers) {
            const char *controller = strsep(&controllers, ",");
            if (!*controller || strcmp(controller, "cpu") == 0)
                cores = fmin(cores, quota_of_lineage(mount, group, !*controller));
        }
    }
    (void)fclose(file);
    return cores < INT_MAX ? (int)ceil(cores) : 0;
}

int machine_cores(void) {
    cpu_set_t allowed;
    const int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                          ? CPU_COUNT(&allowed)
                          : (int)sysconf(_SC_NPROCESSORS_ONLN);
    const int quota = cgroup_quota_cores("/proc/self/cgroup", "/sys/fs/cgroup");
    if (quota > 0 && quota < cores) return quota;
    return cores > 0 ? cores : 1;
}

size_t machine_resident_bytes(void) {
    return (size_t)read_number("/proc/self", "statm", 1) * (size_t)sysconf(_SC_PAGESIZE);
}
