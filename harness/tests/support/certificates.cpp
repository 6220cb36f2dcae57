#include "harness/tests/support/certificates.hpp"

#include "harness/tests/support/process.hpp"

namespace mwispec::tests {
namespace {

void run_openssl(const Scratch& folder, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "openssl");
    const auto finished = run_process(arguments, {.folder = folder.path()});
    if (finished.status != 0) throw std::runtime_error("openssl failed: " + finished.err);
}

/// Writes NAME.key and NAME.pem. With no issuer it signs itself.
void make_certificate(const Scratch& folder, const std::string& name, const std::string& issuer,
                      const std::string& extensions, int days) {
    folder.write("extensions", extensions);
    run_openssl(folder, {"req", "-new", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-noenc", "-keyout",
                         name + ".key", "-subj", "/CN=" + name, "-out", "request"});
    std::vector<std::string> sign{"x509",       "-req", "-in",         "request", "-extfile",
                                  "extensions", "-out", name + ".pem", "-days",   std::to_string(days)};
    if (issuer.empty()) {
        sign.insert(sign.end(), {"-key", name + ".key"});
    } else {
        sign.insert(sign.end(), {"-CA", issuer + ".pem", "-CAkey", issuer + ".key"});
    }
    run_openssl(folder, sign);
}

}  // namespace

TestAuthority::TestAuthority() {
    make_certificate(folder_, "root", "", "basicConstraints=critical,CA:TRUE\n", 2);
    make_certificate(folder_, "intermediate", "root", "basicConstraints=critical,CA:TRUE\n", 2);
}

IssuedCertificate TestAuthority::issue(const std::string& names, int days) {
    const auto name = "leaf" + std::to_string(++issued_);
    make_certificate(folder_, name, "intermediate", "subjectAltName=" + names + "\n", days);
    const auto chain = read_file(folder_.path() / (name + ".pem")) + read_file(folder_.path() / "intermediate.pem");
    return {folder_.write(name + ".pem", chain), folder_.path() / (name + ".key")};
}

}  // namespace mwispec::tests
