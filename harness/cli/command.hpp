#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwispec::cli {

enum class Occurs { optional, required, repeatable };

struct Option {
    std::string_view name;   ///< Without dashes; "verbose,v" adds a short form.
    std::string_view value;  ///< "FILE" in the help; empty for a switch.
    std::string_view help;
    Occurs occurs = Occurs::optional;
};

/// A parsed command line.
struct Arguments {
    std::map<std::string, std::vector<std::string>, std::less<>> options;
    std::vector<std::string> operands;

    bool has(std::string_view name) const;
    std::string value(std::string_view name, std::string_view fallback = {}) const;
    std::vector<std::string> values(std::string_view name) const;
    /// Throws UsageError unless the value is a whole number within the bounds.
    std::optional<std::size_t> number(std::string_view name, std::size_t least, std::size_t most) const;
};

struct Operands {
    std::string_view synopsis;  ///< "as|ue [DIR]".
    std::size_t least = 0;
    std::size_t most = 0;
};

struct Command {
    std::string_view name;
    std::string_view summary;
    Operands operands;
    std::vector<Option> options;
    std::string_view details;  ///< Closes the help: examples, exit statuses.
    int (*execute)(const Arguments&) = nullptr;
};

/// A command's file defines one of these, and main() finds it.
struct Registered {
    explicit Registered(Command command);
};

const std::vector<Command>& all_commands();

/// "mwispec report DIR... --out DIR [OPTIONS]".
std::string synopsis(const Command& command);
/// "-v, --verbose", "--out DIR".
std::string spelling(const Option& option);
std::string help_of(const Option& option);
/// Without the line breaks at either end; a first line keeps its indent.
std::string_view details_of(const Command& command);

/// Prints the command's help for --help; otherwise executes it. Throws UsageError.
int execute(const Command& command, const std::vector<std::string>& words);

}  // namespace mwispec::cli
