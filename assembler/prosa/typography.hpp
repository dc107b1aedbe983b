#pragma once

#include <string>
#include <string_view>

// What can be told about a line of PROSA from its characters alone.
namespace s305::assembler::prosa {

// Whether the line is sure to be its own plain form, with no control character.
bool is_simple(std::string_view line);

// The line with ASCII for the look-alikes that word processors and scans leave, character for character.
std::string plain_form(std::string_view line);

// A plain line without its comment.
std::string_view code_of(std::string_view plain);

// Follows a plain line byte by byte, and knows whether it is inside a string.
class StringTracker {
public:
    void pass(char byte) {
        inside_ = inside_ != (byte == '"' && !escaped_);
        escaped_ = inside_ && !escaped_ && byte == '\\';
    }
    [[nodiscard]] bool inside() const { return inside_; }
    [[nodiscard]] bool escaped() const { return escaped_; }

private:
    bool inside_ = false;
    bool escaped_ = false;
};

}  // namespace s305::assembler::prosa
