#include "console/screen/screen.hpp"

#include <backends/imgui_impl_sdl.h>
#include <fmt/core.h>

#include <cmath>

#include "console/screen/painting.hpp"
#include "host/process.hpp"
#include "periphery/display/tube.hpp"

namespace s305::console {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

Failure no_window(std::string_view cause) {
    return failure_at(
        StopReason::io, "s305 console",
        fmt::format("{}\nwithout a window, 's305 run' and 's305 debug' do the same work", cause));
}

// Without a display SDL falls back on a driver that shows nothing.
void start_video(bool is_only_photographed) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    if (is_only_photographed) {
        SDL_SetHint(SDL_HINT_VIDEODRIVER, "dummy");
    }
    const bool is_chosen = SDL_GetHint(SDL_HINT_VIDEODRIVER) != nullptr;
    if (!is_chosen && SDL_getenv("DISPLAY") == nullptr && SDL_getenv("WAYLAND_DISPLAY") == nullptr) {
        throw no_window("there is no display");
    }
    const bool has_started = SDL_Init(SDL_INIT_VIDEO) == 0;
    const std::string_view driver = has_started ? SDL_GetCurrentVideoDriver() : "";
    if (!has_started || (!is_chosen && (driver == "offscreen" || driver == "dummy"))) {
        throw no_window("the display cannot be opened");
    }
}

// OpenGL without a graphics card is slower than SDL's own drawing.
bool is_emulated(SDL_Renderer* renderer) {
    constexpr unsigned gl_renderer = 0x1F01;
    SDL_RendererInfo info{};
    SDL_GetRendererInfo(renderer, &info);
    const auto get_string = reinterpret_cast<const char* (*)(unsigned)>(
        std::string_view{info.name}.starts_with("opengl") ? SDL_GL_GetProcAddress("glGetString") : nullptr);
    const char* name = get_string == nullptr ? nullptr : get_string(gl_renderer);
    return name != nullptr && std::string_view{name}.find("pipe") != std::string_view::npos;
}

float scale_for(int height) {
    return std::clamp(std::round(static_cast<float>(height) / 864 * 4) / 4, 1.0F, 3.0F);
}

}  // namespace

Screen::Screen(std::optional<WindowSize> size, std::optional<float> scale, bool is_only_photographed) {
    start_video(is_only_photographed);
    SDL_Rect display{0, 0, 1280, 720};
    if (!is_only_photographed) {
        SDL_GetDisplayUsableBounds(0, &display);
    }
    const float natural = scale.value_or(scale_for(is_only_photographed && size ? size->height : display.h));
    const WindowSize usual{static_cast<int>(1280 * natural), static_cast<int>(720 * natural)};
    const WindowSize wanted = size.value_or(usual);
    const auto [width, height] = is_only_photographed ? wanted
                                                      : WindowSize{std::min(wanted.width, display.w),
                                                                   std::min(wanted.height, display.h)};
    const auto open = [&, width = width, height = height](Uint32 kind) {
        window_ = SDL_CreateWindow("s305", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                                   SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN);
        renderer_ = window_ == nullptr ? nullptr : SDL_CreateRenderer(window_, -1, kind);
    };
    open(0);
    if (renderer_ != nullptr && SDL_GetHint(SDL_HINT_RENDER_DRIVER) == nullptr && is_emulated(renderer_)) {
        SDL_DestroyRenderer(renderer_);
        SDL_DestroyWindow(window_);
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        open(SDL_RENDERER_SOFTWARE);
    }
    if (renderer_ == nullptr) {
        throw no_window(SDL_GetError());
    }
    SDL_SetWindowMinimumSize(window_, 640, 400);
    SDL_ShowWindow(window_);

    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.ConfigInputTextCursorBlink = false;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    ImGui_ImplSDL2_InitForSDLRenderer(window_);
    // Wayland counts a window's size in points.
    int pixels_wide = width;
    SDL_GetRendererOutputSize(renderer_, &pixels_wide, nullptr);
    set_look(
        scale.value_or(natural * static_cast<float>(pixels_wide) / static_cast<float>(this->size().width)));

    unsigned char* pixels = nullptr;
    SDL_Point atlas{};
    io.Fonts->GetTexDataAsRGBA32(&pixels, &atlas.x, &atlas.y);
    SDL_Texture* fonts =
        SDL_CreateTexture(renderer_, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STATIC, atlas.x, atlas.y);
    if (fonts == nullptr) {
        throw no_window(SDL_GetError());
    }
    SDL_UpdateTexture(fonts, nullptr, pixels, 4 * atlas.x);
    SDL_SetTextureBlendMode(fonts, SDL_BLENDMODE_BLEND);
    io.Fonts->SetTexID(fonts);
    io.Fonts->ClearTexData();
}

Screen::~Screen() {
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
    SDL_DestroyRenderer(renderer_);
    SDL_DestroyWindow(window_);
    SDL_Quit();
}

// While a file is dragged, its owner alone hears of the pointer.
void Screen::find_mouse() {
    SDL_Point pointer{};
    SDL_Point corner{};
    SDL_GetGlobalMouseState(&pointer.x, &pointer.y);
    SDL_GetWindowPosition(window_, &corner.x, &corner.y);
    mouse_ = {static_cast<float>(pointer.x - corner.x), static_cast<float>(pointer.y - corner.y)};
}

// This Dear ImGui has no queue, and sees only how keys and buttons stand at each frame. So each gets a frame.
bool Screen::take(const SDL_Event& event, Input& input) {
    input.is_any = true;
    ImGui_ImplSDL2_ProcessEvent(&event);
    switch (event.type) {
    case SDL_MOUSEMOTION:
        mouse_ = {static_cast<float>(event.motion.x), static_cast<float>(event.motion.y)};
        return false;
    case SDL_MOUSEBUTTONDOWN:
        ignores_double_click_ = ignores_double_click_ && event.button.clicks > 1;
        if (ignores_double_click_) {
            return false;
        }
        [[fallthrough]];
    case SDL_MOUSEBUTTONUP:
        buttons_ = {
            event.button.button == SDL_BUTTON_LEFT ? event.button.state == SDL_PRESSED : buttons_[0],
            event.button.button == SDL_BUTTON_RIGHT ? event.button.state == SDL_PRESSED : buttons_[1],
            event.button.button == SDL_BUTTON_MIDDLE ? event.button.state == SDL_PRESSED : buttons_[2]};
        return true;
    case SDL_KEYDOWN:
        input.key = event.key.keysym.sym;
        [[fallthrough]];
    case SDL_KEYUP:
        ImGui::GetIO().KeyCtrl = input.with_ctrl = (event.key.keysym.mod & KMOD_CTRL) != 0;
        ImGui::GetIO().KeyShift = input.with_shift = (event.key.keysym.mod & KMOD_SHIFT) != 0;
        return true;
    case SDL_TEXTINPUT:
        input.text += event.text.text;
        return false;
    case SDL_DROPFILE:
        input.dropped.emplace_back(event.drop.file);
        SDL_free(event.drop.file);
        find_mouse();
        return false;
    case SDL_WINDOWEVENT:
        mouse_ =
            event.window.event == SDL_WINDOWEVENT_LEAVE && !buttons_[0] ? ImVec2{-FLT_MAX, -FLT_MAX} : mouse_;
        return false;
    default:
        input.closes = input.closes || event.type == SDL_QUIT;
        return false;
    }
}

Input Screen::wait(WallTime soonest, WallTime latest) {
    Input input;
    for (SDL_Event event; true;) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(
            (input.is_any ? std::min(soonest, latest) : latest) - steady_clock::now());
        const bool has_one = (left > 0ms ? SDL_WaitEventTimeout(&event, static_cast<int>(left.count()))
                                         : SDL_PollEvent(&event)) != 0;
        if (has_one ? take(event, input) : left <= 0ms || signal_stop()) {
            return input;
        }
    }
}

bool Screen::gives_up() {
    const WallTime now = steady_clock::now();
    if (now - std::max(frame_began_, last_asked_) < 100ms) {
        return false;
    }
    last_asked_ = now;
    set_title("s305: at work; Escape gives up");
    SDL_PumpEvents();
    std::array<SDL_Event, 32> keys{};
    const int count =
        std::max(0, SDL_PeepEvents(keys.data(), keys.size(), SDL_PEEKEVENT, SDL_KEYDOWN, SDL_KEYDOWN));
    return signal_stop() || SDL_HasEvent(SDL_QUIT) == SDL_TRUE ||
           std::any_of(keys.begin(), keys.begin() + count,
                       [](const SDL_Event& each) { return each.key.keysym.sym == SDLK_ESCAPE; });
}

void Screen::begin_frame() {
    frame_began_ = steady_clock::now();
    ImGui_ImplSDL2_NewFrame();
    ImGuiIO& io = ImGui::GetIO();
    SDL_Point pixels{};
    SDL_GetRendererOutputSize(renderer_, &pixels.x, &pixels.y);
    io.DisplaySize = {static_cast<float>(pixels.x), static_cast<float>(pixels.y)};
    io.DisplayFramebufferScale = {1, 1};
    io.MousePos =
        mouse_.x == -FLT_MAX ? mouse_ : mouse_ * (io.DisplaySize.x / static_cast<float>(size().width));
    std::ranges::copy(buttons_, std::begin(io.MouseDown));
    ImGui::NewFrame();
}

void Screen::render() {
    ImGui::Render();
    paint_with(renderer_, *ImGui::GetDrawData());
}

void Screen::paint() {
    render();
    SDL_RenderPresent(renderer_);
}

std::string Screen::photograph() {
    render();
    SDL_Point side{};
    SDL_GetRendererOutputSize(renderer_, &side.x, &side.y);
    std::vector<std::uint8_t> pixels(std::size_t{3} * side.x * side.y);
    if (SDL_RenderReadPixels(renderer_, nullptr, SDL_PIXELFORMAT_RGB24, pixels.data(), 3 * side.x) != 0) {
        throw failure_at(StopReason::io, "--screenshot", SDL_GetError());
    }
    return png_of(pixels, side.x, side.y);
}

ImTextureID Screen::picture(Picture which, std::span<const ImU32> pixels, int width) {
    SDL_Texture*& texture = pictures_.at(static_cast<std::size_t>(which));
    const int height = static_cast<int>(pixels.size()) / width;
    SDL_Point old{};
    if (texture != nullptr && (SDL_QueryTexture(texture, nullptr, nullptr, &old.x, &old.y) != 0 ||
                               old.x != width || old.y != height)) {
        SDL_DestroyTexture(std::exchange(texture, nullptr));
    }
    if (texture == nullptr) {
        texture =
            SDL_CreateTexture(renderer_, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STREAMING, width, height);
    }
    SDL_UpdateTexture(texture, nullptr, pixels.data(), 4 * width);
    return texture;
}

void Screen::set_title(const std::string& title) {
    if (title != title_) {
        SDL_SetWindowTitle(window_, (title_ = title).c_str());
    }
}

WindowSize Screen::size() const {
    WindowSize now;
    SDL_GetWindowSize(window_, &now.width, &now.height);
    return now;
}

}  // namespace s305::console
