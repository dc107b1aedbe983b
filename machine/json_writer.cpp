#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/line_reader.hpp"
#include "machine/stored_file.hpp"

namespace s305 {
namespace {

// Writes the text at once, since a tree of nodes took a third of the assembler's time. A group's fields are
// in the order of their names.
class JsonWriter final : public StateVisitor {
public:
    std::string write(const Describe& describe) {
        open('{');
        describe(*this);
        close();
        return std::move(text_) + '\n';
    }

    void field(std::string_view name, bool& value) override {
        begin(name);
        text_ += value ? "true" : "false";
    }
    // JSON has strings only for UTF-8.
    void field(std::string_view name, std::string& bytes) override {
        begin(name);
        if (is_utf8(bytes)) {
            add_string(bytes);
        } else {
            text_ += nlohmann::json(std::vector<std::uint8_t>{bytes.begin(), bytes.end()}).dump();
        }
    }
    void require(bool /*holds*/, std::string_view /*what*/) override {}

private:
    struct Open {
        std::size_t content;  // where it begins in the text
        std::size_t first_member;
    };
    // Where it stands in the text.
    struct Member {
        std::size_t begin;
        std::size_t name_size;
        std::size_t size = 0;
    };

    void number(std::string_view name, std::int64_t& value, std::int64_t /*least*/,
                std::int64_t /*most*/) override {
        begin(name);
        const fmt::format_int digits{value};
        text_.append(digits.data(), digits.size());
    }
    void one_of(std::string_view name, std::size_t& index, std::span<const std::string_view> names) override {
        begin(name);
        add_string(names[index]);
    }
    void open_group(std::string_view name) override {
        begin(name);
        open('{');
    }
    std::size_t open_list(std::string_view name, std::size_t size, std::size_t /*least*/,
                          std::size_t /*most*/) override {
        begin(name);
        open('[');
        return size;
    }
    void close() override {
        const bool is_group = is_in_group();
        sort_members();
        members_.resize(open_.back().first_member);
        open_.pop_back();
        text_ += is_group ? '}' : ']';
    }

    [[nodiscard]] bool is_in_group() const { return text_[open_.back().content - 1] == '{'; }
    void open(char bracket) {
        text_ += bracket;
        open_.push_back({text_.size(), members_.size()});
    }

    void begin(std::string_view name) {
        if (text_.size() != open_.back().content) {
            text_ += ',';
        }
        if (is_in_group()) {
            const std::size_t first = text_.size();
            add_string(name);
            members_.push_back({first, text_.size() - first - 2});
            text_ += ':';
        }
    }

    void add_string(std::string_view bytes) {
        const auto needs_escape = [](unsigned char byte) {
            return byte < ' ' || byte == '"' || byte == '\\';
        };
        if (std::ranges::any_of(bytes, needs_escape)) {
            text_ += nlohmann::json(bytes).dump();
        } else {
            ((text_ += '"') += bytes) += '"';
        }
    }

    void sort_members() {
        const std::span<Member> members = std::span{members_}.subspan(open_.back().first_member);
        if (members.size() < 2) {
            return;
        }
        for (std::size_t index = 0; index < members.size(); ++index) {
            const std::size_t end = index + 1 < members.size() ? members[index + 1].begin - 1 : text_.size();
            members[index].size = end - members[index].begin;
        }
        std::ranges::sort(members, {}, [this](const Member& member) {
            return std::pair{std::string_view{text_}.substr(member.begin + 1, member.name_size),
                             member.begin};
        });
        sorted_.clear();
        for (const Member& member : members) {
            sorted_.append(text_, member.begin, member.size) += ',';
        }
        sorted_.copy(&text_[open_.back().content], sorted_.size() - 1);
    }

    std::string text_;
    std::string sorted_;
    std::vector<Open> open_;
    std::vector<Member> members_;
};

}  // namespace

std::string as_json(const Describe& describe) {
    return JsonWriter{}.write(describe);
}

}  // namespace s305
