#include <fmt/core.h>

#include "console/keyboard.hpp"
#include "console/windows/sheet_view.hpp"
#include "console/windows/window.hpp"
#include "isa/spelling.hpp"

namespace s305::console {
namespace {

// The typewriter's roll, or the printer's striped paper, which also takes what a sink writes to "-".
class PaperWindow final : public Window {
public:
    explicit PaperWindow(bool is_typewriter) : is_typewriter_{is_typewriter} {}

    void draw(Stage& stage) override {
        const ImRect whole = rest_of_window();
        const ImRect foot{{whole.Min.x, whole.Max.y - px(28)}, whole.Max};
        std::vector<Papers::Medium*> media;
        for (Papers::Medium& medium : stage.desk.papers()->media()) {
            const bool is_typed = medium.type->has_keys() || medium.type->name == "coupling";
            if (is_typewriter_ == is_typed &&
                (is_typed || medium.type->name == "printer" || medium.type->ports != Ports::none)) {
                media.push_back(&medium);
            }
        }
        Pen{}.box(media.empty() ? whole : foot, colour::pane);
        if (media.empty()) {
            put_placeholder(is_typewriter_ ? "This machine has no typewriter."
                                           : "This machine has no printer.");
            return;
        }
        Papers::Medium& medium = *media.at(chosen_);
        draw_paper(stage, medium, {whole.Min, {whole.Max.x, std::max(foot.Min.y, whole.Min.y + 1)}});
        draw_foot(stage, media, foot);
    }

private:
    // The largest in which the longest line so far fits.
    [[nodiscard]] ImFont* font_for(float width) const {
        for (const float size : {17.0F, 15.0F}) {
            ImFont* font = font_of(Face::paper, px(size));
            if (size_of("0", font).x * static_cast<float>(std::max<std::int64_t>(view_.widest(), 48)) +
                    px(46) <
                width) {
                return font;
            }
        }
        return font_of(Face::paper, px(13));
    }

    void draw_ground(const SheetView::Row& row) const {
        const Pen pen;
        if (!is_typewriter_) {
            const float middle = row.area.GetCenter().y;
            if (row.number % 4 < 2) {
                pen.box({{row.area.Min.x + px(20), row.area.Min.y}, row.area.Max}, rgb(0xE1EBD8));
            }
            if (row.number % 2 == 0) {
                pen.disc(row.area.Min.x + px(10), middle, px(3.4F), colour::pane);
            }
            pen.box(row.area.Min.x + px(20), row.area.Min.y + 2, 1, row.area.GetHeight() - 5, rgb(0xBDB8A8));
        }
        for (int dash = 0; row.line.follows_a_tear && px(9) * static_cast<float>(dash) < row.area.GetWidth();
             ++dash) {
            pen.box(row.area.Min.x + px(9) * static_cast<float>(dash), row.area.Min.y, px(5), 1,
                    rgb(0x9C9788));
        }
    }

    void draw_paper(Stage& stage, Papers::Medium& medium, const ImRect& area) {
        const Pen pen;
        ImFont* font = font_for(area.GetWidth());
        const std::string_view draft = medium.has_keyboard ? stage.typed : std::string_view{};
        if (std::exchange(last_draft_size_, draft.size()) != draft.size()) {
            view_.show_end(medium.sheet);
        }
        const auto draw_line = [&](const SheetView::Row& row) {
            const std::string_view text = row.line.text;
            const std::string_view own = text.substr(0, row.line.typed_from);
            const float y = row.area.GetCenter().y + 1;
            const bool is_last = medium.has_keyboard && row.number + 1 == medium.sheet.line_count();
            const std::string_view typed = is_last ? draft : text.substr(own.size());
            const float x = row.left + size_of(own, font).x;
            pen.text(row.left, y, own, colour::ink, font);
            pen.text(x, y, typed, colour::red_ink, font);
            if (is_last) {
                pen.box(x + size_of(typed, font).x, row.area.Max.y - px(3), size_of("0", font).x, px(2),
                        colour::red_ink);
            }
        };
        const auto add_to_menu = [&] {
            if (medium.has_keyboard && ImGui::MenuItem("Paste", "Ctrl+V")) {
                paste_to_typewriter(stage);
            }
        };
        pen.box(area, colour::paper);
        view_.draw(medium.sheet, {area.Min + ImVec2{0, is_typewriter_ ? px(8) : 0}, area.Max},
                   {font, font->FontSize + px(2), is_typewriter_ ? px(18) : px(28), draw_line,
                    [this](const auto& row) { draw_ground(row); }, add_to_menu, draft.size() + 1});
    }

    static std::string short_title(const Papers::Medium& medium) {
        const std::string table = medium.name.substr(0, medium.name.rfind('.'));
        return medium.type->name == "coupling" ? "PDP " + table.substr(table.rfind('.') + 1)
                                               : fmt::format("{} {}", table, medium.type->name);
    }

    static std::string remark_about(Stage& stage, const Papers::Medium& medium) {
        if (!medium.has_keyboard) {
            const std::int64_t lines = medium.sheet.line_count() - 1;
            return fmt::format("{} line{}{}", grouped(lines), lines == 1 ? "" : "s",
                               medium.has_file ? ", also in a file" : "");
        }
        if (const std::size_t waiting = stage.run().history().door().lines_waiting(); waiting != 0) {
            return counted(static_cast<std::int64_t>(waiting), "typed line") + " not yet taken";
        }
        return stage.run().motion() == ConsoleRun::Motion::awaiting_line
                   ? "It waits for you: just type, and press Return."
                   : "What you type is red.";
    }

    void draw_foot(Stage& stage, const std::vector<Papers::Medium*>& media, const ImRect& foot) {
        Papers::Medium& medium = *media.at(chosen_);
        const WithFont small{font_of(Face::text, px(14))};
        ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(8), px(3)});
        ImGui::SetCursorScreenPos(foot.Min + ImVec2{px(4), px(4)});
        if (push_button("Copy", "The selection, or else all")) {
            view_.copy(medium.sheet);
        }
        ImGui::SameLine();
        if (push_button("Save…", {}, medium.sheet.whole_size() != 0)) {
            stage.save(medium);
        }
        landmarks::mark(fmt::format("save {}", medium.type->name));
        ImGui::SameLine();
        if (push_button("Tear off", "Throws the paper away", medium.sheet.line_count() > 1)) {
            stage.ask(medium.sheet.is_unsaved ? std::vector{"the output of " + medium.title()}
                                              : std::vector<std::string>{},
                      "Tearing it off", [&stage, name = medium.name] {
                          if (Papers::Medium* found = stage.desk.papers()->find(name)) {
                              found->sheet.throw_away();
                          }
                      });
        }
        for (std::size_t index = 0; index < media.size() && media.size() > 1; ++index) {
            ImGui::SameLine();
            if (choice_button(short_title(*media[index]).c_str(), index == chosen_)) {
                chosen_ = index;
                view_ = {};
            }
        }
        ImGui::SameLine(0, px(12));
        const std::string remark = remark_about(stage, medium);
        put_label(remark, remark.starts_with("It waits") ? colour::blue : colour::dim);
        landmarks::note(fmt::format("remark of {}", medium.type->name), remark);
        ImGui::PopStyleVar();
    }

    bool is_typewriter_;
    std::size_t chosen_ = 0;
    std::size_t last_draft_size_ = 0;
    SheetView view_;
};

}  // namespace

std::unique_ptr<Window> make_typewriter() {
    return std::make_unique<PaperWindow>(true);
}

std::unique_ptr<Window> make_printer() {
    return std::make_unique<PaperWindow>(false);
}

}  // namespace s305::console
