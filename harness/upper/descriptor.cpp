#include "harness/upper/descriptor.hpp"

#include <sys/eventfd.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace mwispec::upper {

Descriptor::Descriptor(int number) : number_(number) {
    if (number < 0) throw std::system_error(errno, std::generic_category(), "cannot open a file descriptor");
}

Descriptor::~Descriptor() {
    if (number_ >= 0) close(number_);
}

Bell::Bell() : event_(eventfd(0, EFD_CLOEXEC)) {}

void Bell::ring() const {
    eventfd_write(event_.get(), 1);
}

}  // namespace mwispec::upper
