// A game for the tests of --game, in C++: its logic and its drawing each have a thread, it seeds
// from std::random_device, and it never flushes its output.
#include <SDL.h>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <future>
#include <iostream>
#include <mutex>
#include <random>
#include <thread>

using namespace std::chrono_literals;

int main() {
    std::ios::sync_with_stdio(false);
    std::cout << "seed " << std::random_device()() << " date "
              << std::chrono::system_clock::now().time_since_epoch() / 1h << '\n';
    SDL_Init(SDL_INIT_VIDEO);
    SDL_Window *window = SDL_CreateWindow("threads", 0, 0, 64, 64, 0);
    std::atomic<int> steps{0};
    std::mutex mutex;
    std::condition_variable never, frame_is_due;
    bool has_work = false;
    std::thread logic([&] {
        std::mutex own;
        for (std::unique_lock<std::mutex> lock(own);; steps++) {
            std::this_thread::sleep_for(40ms);
            never.wait_for(lock, 60ms, [] { return false; });
        }
    });
    std::thread drawing([&] {
        for (std::unique_lock<std::mutex> lock(mutex);; has_work = false) {
            frame_is_due.wait(lock, [&] { return has_work; });
            SDL_FillRect(SDL_GetWindowSurface(window), nullptr, static_cast<Uint32>(steps));
            SDL_UpdateWindowSurface(window);
        }
    });
    std::future<void> loading =
        std::async(std::launch::async, [] { std::this_thread::sleep_for(2s); });
    for (int frame = 0;; frame++) {
        if (loading.valid() && loading.wait_for(1ms) == std::future_status::ready) {
            loading.get();
            std::cout << "loaded in frame " << frame << '\n';
        }
        {
            std::lock_guard<std::mutex> lock(mutex);
            has_work = true;
        }
        frame_is_due.notify_one();
        for (SDL_Event event; SDL_PollEvent(&event);)
            if (event.type == SDL_QUIT)
                std::_Exit(0);
    }
}
