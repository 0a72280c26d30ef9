#include "common/cli/permissions.h"

#include <errno.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>

#define ACL "system.posix_acl_access"

// The attribute is a version, and entries of a tag, rights and an id, all little-endian.
enum {
    ACL_HEADER_SIZE = 4,
    ACL_ENTRY_SIZE = 8,
    ACL_RIGHTS = 2,
    TAG_OWNING_GROUP = 4,
    LARGEST_ACL = 64 << 10
};

// Returns 0, ENODATA if there is no list, or another errno value.
static int pass_on_list(const char *older_path, int fd, mode_t mode, bool group_is_lost) {
    unsigned char list[LARGEST_ACL];
    ssize_t size = getxattr(older_path, ACL, list, sizeof list);
    if (size < 0) {
        int failure = errno == ENOTSUP ? ENODATA : errno;
        (void)fremovexattr(fd, ACL); // the folder may have given it one
        return failure;
    }
    for (ssize_t at = ACL_HEADER_SIZE; group_is_lost && at + ACL_ENTRY_SIZE <= size; at += ACL_ENTRY_SIZE) {
        if (list[at] == TAG_OWNING_GROUP) {
            list[at + ACL_RIGHTS] = mode & S_IRWXO;
        }
    }
    return fsetxattr(fd, ACL, list, (size_t)size, 0) == 0 ? 0 : errno;
}
#else
#define pass_on_list(...) ENODATA
#endif

int permissions_pass_on(const char *older_path, const struct stat *older, int fd, bool executable) {
    mode_t mode = older->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    if (executable) {
        mode |= (mode & (S_IRUSR | S_IRGRP | S_IROTH)) >> 2;
    }
    // Only root can keep the owner. If the group is lost too, its rights must not pass to another.
    bool group_is_lost =
        fchown(fd, older->st_uid, older->st_gid) != 0 && fchown(fd, (uid_t)-1, older->st_gid) != 0;
    int failure = pass_on_list(older_path, fd, mode, group_is_lost);
    if (failure && failure != ENODATA) {
        return failure;
    }
    if (failure && group_is_lost) { // with a list, these bits are its mask
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    }
    (void)fchmod(fd, mode); // some file systems have no modes
    return 0;
}
