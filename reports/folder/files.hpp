#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mwispec::reports {

/// Throws UsageError if the file cannot be read, or is larger than the limit.
std::string read_whole_file(const std::string& path, std::size_t most_mebibytes);

class FileDescriptor {
public:
    explicit FileDescriptor(int number) : number_(number) {}
    FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    ~FileDescriptor() { close(); }

    int get() const { return number_; }
    bool is_open() const { return number_ >= 0; }
    /// False if the system reports an error, such as a write that it had put off.
    bool close();

private:
    int number_;
};

enum class Owner { nobody, mwispec, someone_else };

/// An open folder. Names are single path components, and a symbolic link is never followed. Methods throw UsageError.
class Directory {
public:
    /// Creates the folder and its parents where they are missing.
    static Directory create(const std::string& path);
    Directory subfolder(std::string_view name) const;

    /// Keeps every other mwispec out for as long as this object lives.
    void lock() const;
    void check_writable() const;
    std::vector<std::string> names() const;
    Owner owner_of(std::string_view name) const;
    /// Refuses a name that someone else's file holds.
    void claim(std::string_view name) const;

    /// A reader sees the old content or the new, never a part.
    void write(std::string_view name, std::string_view content) const;
    /// Gives a second name to a file of `source`. False where the file system cannot.
    bool link(std::string_view name, const Directory& source, std::string_view source_name) const;
    void remove(std::string_view name) const;

private:
    Directory(std::string path, FileDescriptor descriptor)
        : path_(std::move(path)), descriptor_(std::move(descriptor)) {}

    std::string path_of(std::string_view name) const;
    /// Returns 0 or an errno.
    int write_draft(std::string_view content) const;

    std::string path_;
    FileDescriptor descriptor_;
};

}  // namespace mwispec::reports
