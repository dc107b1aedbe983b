#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "kernel/state.hpp"

// What users store: a line such as "s305 object 1 CHECKSUM", and then the named fields as JSON.
namespace s305 {

struct StoredFormat {
    std::string_view kind;
    int version;  // the newest, which is the one written
};

using Describe = std::function<void(StateVisitor&)>;

// The fields alone.
std::string as_json(const Describe& describe);
std::string as_stored(const StoredFormat& format, const Describe& describe);

// Whether the file begins as one of any kind of ours.
bool is_stored_file(const std::string& path);
bool begins_as_stored(std::string_view bytes);

// Every method throws a Failure if the file is damaged, newer, or of another kind.
class StoredFile {
public:
    StoredFile(const StoredFormat& format, const std::string& path);
    StoredFile(const StoredFormat& format, std::string name, std::string_view bytes);
    StoredFile(StoredFile&& other) noexcept;
    ~StoredFile();

    // May be called more than once, each time for other fields.
    void restore(const Describe& describe) const;

private:
    struct Content;

    std::string_view kind_;
    std::string name_;
    std::unique_ptr<Content> content_;
};

}  // namespace s305
