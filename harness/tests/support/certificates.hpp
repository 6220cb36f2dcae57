#pragma once

#include <filesystem>
#include <string>

#include "harness/tests/support/files.hpp"

namespace mwispec::tests {

struct IssuedCertificate {
    std::filesystem::path certificate;  ///< Followed by the intermediate certificate that signed it.
    std::filesystem::path key;
};

/// A new certificate authority, with a root and an intermediate, whose files last as long as the object.
class TestAuthority {
public:
    TestAuthority();

    std::filesystem::path ca_file() const { return folder_.path() / "root.pem"; }
    /// `names` as OpenSSL writes them: "DNS:as.test,IP:127.0.0.1". With negative `days` it has expired.
    IssuedCertificate issue(const std::string& names, int days = 2);

private:
    Scratch folder_;
    int issued_ = 0;
};

}  // namespace mwispec::tests
