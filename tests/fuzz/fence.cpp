#include <fcntl.h>

#include <cerrno>
#include <cstdarg>

#include "scratch.hpp"
#include "target.hpp"

// Inputs can name files and ports. The linker leads the rooms' calls here (--wrap), so that none of them gets
// out of the scratch folder, except to read the checkout.
namespace s305::fuzz {
namespace {

bool may_open(const char* name, int flags) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    const fs::path path = fs::absolute(name, ignored).lexically_normal();
    const auto lies_in = [&](const fs::path& folder) {
        return (path / "").string().starts_with((folder / "").string());
    };
    if (lies_in("/proc/self/fd")) {
        return fs::read_symlink(path, ignored).string().starts_with("/memfd:s305");
    }
    const bool only_reads = (flags & O_ACCMODE) == O_RDONLY;
    return lies_in(scratch_folder()) || path == "/dev/null" ||
           (only_reads && (lies_in(in_checkout("programs")) || lies_in(in_checkout("tests"))));
}

int report_port() {
    expect(false, "no target reaches a real port");
    return -1;
}

}  // namespace
}  // namespace s305::fuzz

extern "C" {

int __real_open(const char* name, int flags, ...);

int __wrap_open(const char* name, int flags, ...) {
    if (!s305::fuzz::may_open(name, flags)) {
        errno = EACCES;
        return -1;
    }
    std::va_list rest;
    va_start(rest, flags);
    const bool creates = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
    const mode_t mode = creates ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return __real_open(name, flags, mode);
}

int __wrap_socket() {
    return s305::fuzz::report_port();
}
int __wrap_getaddrinfo() {
    return s305::fuzz::report_port();
}
int __wrap_posix_openpt() {
    return s305::fuzz::report_port();
}
}
