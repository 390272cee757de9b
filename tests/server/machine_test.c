// CPU quotas, read from mock cgroup trees.
#include "support.h"

#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>

#include "base/machine.h"

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

// `files` are pairs of path and content, ending with NULL. The first is the membership file.
static int quota_of(const char *const *files) {
    char root[] = P_tmpdir "/terrane-cgroup-XXXXXX";
    char path[PATH_MAX];
    assert_non_null(mkdtemp(root));
    for (const char *const *file = files; *file; file += 2) {
        (void)snprintf(path, sizeof path, "%s/%s", root, file[0]);
        for (char *slash = path + sizeof root; (slash = strchr(slash, '/')); *slash++ = '/') {
            *slash = '\0';
            mkdir(path, S_IRWXU);
        }
        FILE *out = present(fopen(path, "w"));
        assert_true(fputs(file[1], out) >= 0 && fclose(out) == 0);
    }
    (void)snprintf(path, sizeof path, "%s/%s", root, files[0]);
    const int cores = cgroup_quota_cores(path, root);
    nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
    return cores;
}

#define QUOTA(...) quota_of((const char *const[]){"membership", __VA_ARGS__, NULL})

TEST(version_2_takes_the_tightest_ancestor) {
    assert_int_equal(QUOTA("0::/\n", "cpu.max", "150000 100000\n"), 2);
    assert_int_equal(QUOTA("0::/\n", "cpu.max", "max 100000\n"), 0);
    assert_int_equal(
        QUOTA("0::/a/b\n", "a/b/cpu.max", "800000 100000\n", "a/cpu.max", "300000 100000\n"), 3);
}

TEST(version_1_is_found_at_a_containers_root) {
    assert_int_equal(QUOTA("5:cpuset:/x\n4:cpu,cpuacct:/docker/1\n", "cpu/cpu.cfs_quota_us",
                           "10000\n", "cpu/cpu.cfs_period_us", "100000\n"),
                     1);
    assert_int_equal(
        QUOTA("4:cpu:/\n", "cpu/cpu.cfs_quota_us", "-1\n", "cpu/cpu.cfs_period_us", "100000\n"), 0);
}

TEST(no_cgroup_is_no_quota) {
    assert_int_equal(QUOTA("nonsense\n\n:\n"), 0);
    assert_int_equal(cgroup_quota_cores("no such file", "nowhere"), 0);
    assert_true(machine_cores() >= 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_2_takes_the_tightest_ancestor),
        cmocka_unit_test(version_1_is_found_at_a_containers_root),
        cmocka_unit_test(no_cgroup_is_no_quota),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
