#include "harness/roles/ue/reginfo.hpp"

#include <fmt/core.h>

#include <pugixml.hpp>
#include <sstream>

#include "harness/base/text.hpp"

namespace mwispec::roles {
namespace {

void set_attribute(pugi::xml_node node, const char* name, std::string_view value) {
    node.append_attribute(name) = printable(value).c_str();
}

void add_gruus(pugi::xml_node contact, const Binding& binding, const std::string& identity) {
    set_attribute(contact, "callid", binding.call_id);
    set_attribute(contact, "cseq", std::to_string(binding.cseq));
    auto instance = contact.append_child("unknown-param");
    set_attribute(instance, "name", "+sip.instance");
    instance.text() =
        printable('"' + sip::parameter(binding.contact.parameters, "+sip.instance").value_or("") + '"').c_str();
    set_attribute(contact.append_child("gr:pub-gruu"), "uri",
                  identity + binding.public_gruu.substr(binding.public_gruu.rfind(";gr=")));
    auto temporary = contact.append_child("gr:temp-gruu");
    set_attribute(temporary, "uri", binding.temporary_gruu);
    set_attribute(temporary, "first-cseq", std::to_string(binding.cseq));
}

}  // namespace

std::string reginfo(const std::vector<std::string>& identities, const std::vector<Binding>& bindings,
                    std::size_t version) {
    pugi::xml_document document;
    auto root = document.append_child("reginfo");
    set_attribute(root, "xmlns", "urn:ietf:params:xml:ns:reginfo");
    set_attribute(root, "xmlns:gr", "urn:ietf:params:xml:ns:gruuinfo");
    set_attribute(root, "version", std::to_string(version));
    set_attribute(root, "state", "full");

    std::size_t registration_id = 100;
    std::size_t contact_id = 980;
    for (const auto& identity : identities) {
        const bool is_tel = iequals(identity.substr(0, 4), "tel:");
        auto registration = root.append_child("registration");
        set_attribute(registration, "aor", identity);
        set_attribute(registration, "id", fmt::format("a{}", registration_id++));
        set_attribute(registration, "state", bindings.empty() ? "init" : "active");
        for (const auto& binding : bindings) {
            auto contact = registration.append_child("contact");
            set_attribute(contact, "id", std::to_string(contact_id++));
            set_attribute(contact, "state", "active");
            set_attribute(contact, "event", is_tel ? "created" : "registered");
            contact.append_child("uri").text() = printable(binding.contact.uri).c_str();
            if (!binding.public_gruu.empty() && !is_tel) add_gruus(contact, binding, identity);
        }
    }
    std::ostringstream text;
    document.save(text, " ");
    return text.str();
}

}  // namespace mwispec::roles
