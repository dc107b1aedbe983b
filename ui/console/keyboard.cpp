#include "console/keyboard.hpp"

#include "console/deeds.hpp"
#include "machine/debug/situation.hpp"

namespace s305::console {
namespace {

// Whole lines go to the machine, and the rest waits for its end.
void type_text(Stage& stage, std::string_view text) {
    for (std::size_t index = 0; index < text.size(); ++index) {
        if (!text.substr(index).starts_with("\r\n")) {
            stage.typed += text[index] == '\r' ? '\n' : text[index];
        }
    }
    const std::size_t whole = stage.typed.rfind('\n') + 1;
    const History& history = stage.run().history();
    std::string lines = stage.typed.substr(0, whole);
    stage.typed.erase(0, whole);
    if (!lines.empty() && history.is_in_past()) {
        stage.ask({"the run's future, up to " + time_text(history.frontier().cycle)},
                  "Typing a line in the past", [&stage, lines] { stage.desk.type(lines); });
    } else {
        stage.desk.type(lines);
    }
    const bool has_paper =
        std::ranges::count(stage.desk.papers()->media(), true, &Papers::Medium::has_keyboard) != 0;
    const bool has_display = lowest_channel(stage.run().machine().slots(), "display-8150").has_value();
    stage.show(has_display && !has_paper ? "displays" : "typewriter");
}

void heed_typing(Stage& stage, const Input& input) {
    if (!input.text.empty()) {
        type_text(stage, input.text);
    }
    if (input.key == SDLK_RETURN || input.key == SDLK_KP_ENTER) {
        type_text(stage, "\n");
    } else if ((input.key == SDLK_v && input.with_ctrl) || (input.key == SDLK_INSERT && input.with_shift)) {
        paste_to_typewriter(stage);
    } else if (input.key == SDLK_BACKSPACE) {
        while (stage.typed.size() > 1 && (stage.typed.back() & 0xC0) == 0x80) {
            stage.typed.pop_back();
        }
        stage.typed.resize(std::max<std::size_t>(stage.typed.size(), 1) - 1);
    }
}

}  // namespace

void paste_to_typewriter(Stage& stage) {
    if (const char* text = ImGui::GetClipboardText(); text != nullptr && *text != 0) {
        type_text(stage, text);
    } else {
        stage.desk.messages.post("The clipboard has no text, or more than it can hand over at once.",
                                 Messages::Weight::warning);
    }
}

void heed_drops(Stage& stage, const Input& input) {
    if (!input.dropped.empty() && ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
        stage.desk.messages.post("Close the dialog first, and then drop the file again.",
                                 Messages::Weight::warning);
        return;
    }
    for (const std::string& path : input.dropped) {
        const bool is_aimed =
            (stage.hovered == "cards" || stage.hovered == "tape") && !path.ends_with("rosa");
        stage.load(path, is_aimed ? std::optional{stage.hovered == "cards" ? FileKind::deck : FileKind::tape}
                                  : std::nullopt);
    }
}

void heed_input(Stage& stage, const Input& input) {
    if (input.closes) {
        stage.quit();
    }
    if (ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
        if (input.key == SDLK_ESCAPE && ImGui::GetTopMostPopupModal() == nullptr) {
            ImGui::ClosePopupToLevel(0, true);
        }
        return;
    }
    if (input.key == SDLK_ESCAPE && !ImGui::GetIO().WantTextInput) {
        stage.enlarged.clear();
    }
    for (const Deed& deed : deeds()) {
        if (deed.is_asked_for(input) && deed.is_possible(stage)) {
            deed.perform(stage);
        }
    }
    if (stage.desk.run() != nullptr && !ImGui::GetIO().WantTextInput && stage.layouts.name != "room") {
        heed_typing(stage, input);
    }
}

}  // namespace s305::console
