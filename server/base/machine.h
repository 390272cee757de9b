// What the operating system knows: time, cores and memory.
#ifndef SERVER_BASE_MACHINE_H
#define SERVER_BASE_MACHINE_H

#include <stddef.h>

double clock_now_s(void);        // never runs backwards
double clock_thread_cpu_s(void); // of the calling thread
void clock_sleep_s(double seconds);

// The cores this process may use: its affinity mask, cut to its cgroup's CPU quota.
int machine_cores(void);

// The tightest CPU quota, in cores rounded up, of the groups named in the file `membership` and
// their ancestors under `mount`; 0 if there is none.
int cgroup_quota_cores(const char *membership, const char *mount);

size_t machine_resident_bytes(void); // 0 if unknown

#endif
