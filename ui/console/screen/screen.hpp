#pragma once

#include <SDL.h>

#include <memory>
#include <span>

#include "console/screen/look.hpp"
#include "host/wall_clock.hpp"
#include "options/console_request.hpp"

namespace s305::console {

// What a person has done since the last frame. Dear ImGui has been told too.
struct Input {
    bool is_any = false;
    SDL_Keycode key = SDLK_UNKNOWN;
    bool with_ctrl = false;
    bool with_shift = false;
    std::string text;
    std::vector<std::string> dropped;
    bool closes = false;
};

// The host's window, with Dear ImGui in it.
class Screen {
public:
    // One that is only photographed needs no display. Throws a Failure.
    Screen(std::optional<WindowSize> size, std::optional<float> scale, bool is_only_photographed);
    Screen(const Screen&) = delete;
    Screen& operator=(const Screen&) = delete;
    ~Screen();

    // Comes back at a key or a button, at other events from `soonest` on, and else at `latest`.
    Input wait(WallTime soonest, WallTime latest);
    // For a search that keeps the frames from coming: whether Escape was pressed, or the window is to close.
    bool gives_up();

    // What was clicked is about to give way to something else.
    void ignore_double_click() { ignores_double_click_ = true; }

    void begin_frame();
    // It touches nothing but what was drawn.
    void paint();
    // The same, as a PNG file's bytes.
    std::string photograph();

    // The pictures besides the fonts. They are shown without smoothing.
    enum class Picture { core_map, plot };
    ImTextureID picture(Picture which, std::span<const ImU32> pixels, int width);
    void set_title(const std::string& title);
    [[nodiscard]] WindowSize size() const;

private:
    // True if the next event must wait for another frame.
    bool take(const SDL_Event& event, Input& input);
    void find_mouse();
    void render();

    SDL_Window* window_ = nullptr;
    SDL_Renderer* renderer_ = nullptr;
    std::array<SDL_Texture*, 2> pictures_{};
    std::string title_;
    ImVec2 mouse_{-FLT_MAX, -FLT_MAX};
    std::array<bool, 3> buttons_{};
    bool ignores_double_click_ = false;
    WallTime frame_began_;
    WallTime last_asked_;
};

}  // namespace s305::console
