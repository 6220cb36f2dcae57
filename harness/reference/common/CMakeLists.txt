mwispec_library(reference_common mwispec_base PkgConfig::Sofia Threads::Threads OpenSSL::Crypto)
