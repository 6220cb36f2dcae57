#pragma once

#include <memory>

#include "harness/reference/ue/line.hpp"

namespace mwispec::reference::ue {

/// One request at a time, sent again with credentials when it is challenged.
class Exchange {
public:
    explicit Exchange(Line& line) : line_(line) {}

    /// The response to an earlier request is no longer awaited.
    void send(Occasion occasion, Request request, ResponseHandler handler);

private:
    void take_response(int status, const sip_t* response);

    Line& line_;
    Occasion occasion_ = other_message;
    Request request_;
    ResponseHandler handler_;
    int challenges_ = 0;
    std::unique_ptr<Transaction> transaction_;
};

}  // namespace mwispec::reference::ue
