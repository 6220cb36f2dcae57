#pragma once

#include <sofia-sip/msg.h>
#include <sofia-sip/nta.h>
#include <sofia-sip/su_alloc.h>

#include <memory>
#include <string>

namespace mwispec::reference {

template <auto destroy>
struct DestroyWith {
    template <typename T>
    void operator()(T* handle) const {
        destroy(handle);
    }
};

using Leg = std::unique_ptr<nta_leg_t, DestroyWith<nta_leg_destroy>>;
using Incoming = std::unique_ptr<nta_incoming_t, DestroyWith<nta_incoming_destroy>>;
using Outgoing = std::unique_ptr<nta_outgoing_t, DestroyWith<nta_outgoing_destroy>>;
using Msg = std::unique_ptr<msg_t, DestroyWith<msg_destroy>>;

/// One of Sofia's memory pools.
class Home {
public:
    Home() { su_home_init(&home_); }
    ~Home() { su_home_deinit(&home_); }
    Home(const Home&) = delete;
    Home& operator=(const Home&) = delete;

    su_home_t* get() { return &home_; }

private:
    su_home_t home_{};
};

/// Sofia gives a null pointer for whatever is absent.
inline std::string text_of(const char* text) {
    return text == nullptr ? std::string() : std::string(text);
}

inline std::string text_of(const url_t* url) {
    Home home;
    return text_of(url_as_string(home.get(), url));
}

}  // namespace mwispec::reference
