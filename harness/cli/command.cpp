#include "harness/cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "harness/base/error.hpp"
#include "harness/base/text.hpp"

namespace mwispec::cli {
namespace {

namespace po = boost::program_options;

std::vector<Command>& registry() {
    static std::vector<Command> commands;
    return commands;
}

std::string long_name(const Option& option) {
    return std::string(split(option.name, ',').front());
}

void print_help(const Command& command) {
    fmt::print("{}\n\nUsage: {}\n\n", command.summary, synopsis(command));
    for (const auto& option : command.options) {
        fmt::print("  {:<24} {}\n", spelling(option), help_of(option));
    }
    fmt::print("  {:<24} show this help\n", "-h, --help");
    if (!command.details.empty()) fmt::print("\n{}\n", details_of(command));
}

[[noreturn]] void refuse(const Command& command, std::string_view problem) {
    throw UsageError(fmt::format("{}\nUsage: {}\nSee `mwispec {} --help`.", problem, synopsis(command), command.name));
}

std::vector<po::option> read_words(const Command& command, const std::vector<std::string>& words) {
    po::options_description known;
    std::vector<std::string> names;
    known.add_options()("help,h", "");
    for (const auto& option : command.options) {
        names.push_back("--" + long_name(option));
        known.add_options()(std::string(option.name).c_str(), new po::untyped_value(option.value.empty()));
    }
    try {
        // An abbreviation that works today would break when a later release adds an option.
        const auto style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
        return po::command_line_parser(words).options(known).style(style).run().options;
    } catch (const po::unknown_option& error) {
        const std::string name(split(error.get_option_name(), '=').front());
        refuse(command, fmt::format("unknown option {}.{}", excerpt(name), did_you_mean(name, names)));
    } catch (const po::error& error) {
        refuse(command, printable(error.what()));
    }
}

void validate(const Command& command, const Arguments& arguments) {
    for (const auto& option : command.options) {
        const auto count = arguments.values(long_name(option)).size();
        if (count == 0 && option.occurs == Occurs::required) refuse(command, spelling(option) + " is required.");
        if (count > 1 && option.occurs != Occurs::repeatable) refuse(command, spelling(option) + " is given twice.");
    }
    if (arguments.operands.size() < command.operands.least) {
        refuse(command, fmt::format("{} is missing.", command.operands.synopsis));
    }
    if (arguments.operands.size() > command.operands.most) {
        refuse(command, fmt::format("unexpected argument \"{}\".", excerpt(arguments.operands[command.operands.most])));
    }
}

}  // namespace

std::string spelling(const Option& option) {
    const auto names = split(option.name, ',');
    const auto short_form = names.size() > 1 ? fmt::format("-{}, ", names[1]) : "";
    return fmt::format("{}--{}{}{}", short_form, names[0], option.value.empty() ? "" : " ", option.value);
}

std::string synopsis(const Command& command) {
    auto text = fmt::format("mwispec {}", command.name);
    if (!command.operands.synopsis.empty()) text += fmt::format(" {}", command.operands.synopsis);
    bool more = false;
    for (const auto& option : command.options) {
        if (option.occurs == Occurs::required) text += " " + spelling(option);
        more = more || option.occurs != Occurs::required;
    }
    return more ? text + " [OPTIONS]" : text;
}

std::string help_of(const Option& option) {
    return fmt::format("{}{}", option.help, option.occurs == Occurs::repeatable ? " (repeatable)" : "");
}

std::string_view details_of(const Command& command) {
    auto details = command.details;
    while (details.starts_with('\n')) details.remove_prefix(1);
    return details.substr(0, details.find_last_not_of('\n') + 1);
}

bool Arguments::has(std::string_view name) const {
    return options.contains(name);
}

std::string Arguments::value(std::string_view name, std::string_view fallback) const {
    return has(name) ? values(name).front() : std::string(fallback);
}

std::vector<std::string> Arguments::values(std::string_view name) const {
    const auto found = options.find(name);
    return found == options.end() ? std::vector<std::string>{} : found->second;
}

std::optional<std::size_t> Arguments::number(std::string_view name, std::size_t least, std::size_t most) const {
    if (!has(name)) return std::nullopt;
    const auto parsed = parse_digits(value(name));
    if (parsed && *parsed >= least && *parsed <= most) return parsed;
    throw UsageError(
        fmt::format("--{} takes a whole number from {} to {}, not \"{}\".", name, least, most, excerpt(value(name))));
}

Registered::Registered(Command command) {
    auto& commands = registry();
    const auto place =
        std::find_if(commands.begin(), commands.end(), [&](const Command& other) { return command.name < other.name; });
    commands.insert(place, std::move(command));
}

const std::vector<Command>& all_commands() {
    return registry();
}

int execute(const Command& command, const std::vector<std::string>& words) {
    Arguments arguments;
    for (const auto& word : read_words(command, words)) {
        auto& values = word.string_key.empty() ? arguments.operands : arguments.options[word.string_key];
        values.push_back(word.value.empty() ? "" : word.value.front());
    }
    if (arguments.has("help")) {
        print_help(command);
        return 0;
    }
    validate(command, arguments);
    return command.execute(arguments);
}

}  // namespace mwispec::cli
