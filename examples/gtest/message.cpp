#include "message.hpp"

#include <sstream>

namespace toy {

Message::Message(const std::string& text) {
    std::istringstream lines(text);
    lines >> method_or_status_;
    if (method_or_status_ == "SIP/2.0") lines >> method_or_status_;
    std::string line;
    std::getline(lines, line);
    while (std::getline(lines, line) && line.find(": ") != std::string::npos) {
        line.pop_back();
        headers_.emplace(line.substr(0, line.find(": ")), line.substr(line.find(": ") + 2));
    }
}

std::string Message::operator[](const std::string& header) const {
    return headers_.contains(header) ? headers_.lower_bound(header)->second : "";
}

std::string Message::copy(const std::string& header, const std::string& as) const {
    std::ostringstream lines;
    for (const auto& [name, value] : headers_) {
        if (name == header) lines << as << ": " << value << "\r\n";
    }
    return lines.str();
}

std::string uri_in(const std::string& address) {
    const auto start = address.find('<') + 1;
    return address.substr(start, address.find('>') - start);
}

}  // namespace toy
