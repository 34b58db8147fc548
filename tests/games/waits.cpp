// A game for the tests of --game whose threads wait on each other in the way that its argument
// names. It prints the time and a worker's count of steps in its sixtieth frame.
#include <SDL.h>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <functional>
#include <future>
#include <mutex>
#include <string>
#include <thread>

using namespace std::chrono_literals;

namespace {

std::atomic<int> steps{0};
std::timed_mutex world;

void repeat(const std::function<void()> &wait) {
    std::thread([wait] {
        for (;; steps++)
            wait();
    }).detach();
}

Uint32 step_under_lock(Uint32 interval, void *) {
    std::lock_guard<std::timed_mutex> lock(world);
    steps++;
    return interval;
}

void run_job() {
    std::mutex mutex;
    std::condition_variable finished;
    bool is_done = false;
    std::unique_lock<std::mutex> lock(mutex);
    std::thread worker([&] {
        std::lock_guard<std::mutex> own(mutex);
        is_done = true;
        finished.notify_one();
    });
    steps += finished.wait_for(lock, 1s, [&] { return is_done; });
    lock.unlock();
    worker.join();
}

void start(const std::string &way) {
    static std::promise<void> never;
    SDL_mutex *mutex = SDL_CreateMutex();
    if (way == "condition")
        repeat([mutex, condition = SDL_CreateCond()] {
            SDL_LockMutex(mutex);
            SDL_CondWaitTimeout(condition, mutex, 100);
            SDL_UnlockMutex(mutex);
        });
    if (way == "semaphore")
        repeat([semaphore = SDL_CreateSemaphore(0)] { SDL_SemWaitTimeout(semaphore, 100); });
    if (way == "future")
        repeat([future = never.get_future().share()] { future.wait_for(100ms); });
    if (way == "timer" || way == "restart")
        SDL_AddTimer(95, step_under_lock, nullptr);
    if (way == "restart")
        SDL_Quit();
    if (way == "join")
        std::thread([] { std::this_thread::sleep_for(1000s); }).join();
    if (way == "lock") {
        std::thread([] {
            std::lock_guard<std::timed_mutex> lock(world);
            std::this_thread::sleep_for(1000s);
        }).detach();
        SDL_Delay(1);
        steps += world.try_lock_for(500s) ? 100 : 1;
    }
}

} // namespace

int main(int count, char **arguments) {
    const std::string way = count > 1 ? arguments[1] : "";
    start(way);
    SDL_Window *splash = SDL_CreateWindow("splash", 0, 0, 64, 64, 0);
    SDL_GetWindowSurface(splash);
    SDL_UpdateWindowSurface(splash);
    SDL_HideWindow(splash);
    SDL_Window *window = SDL_CreateWindow("waits", 0, 0, 32, 32, 0);
    SDL_Surface *surface = SDL_GetWindowSurface(window); // kept, as it must not be after a resize
    for (int frame = 2;; frame++) {
        if (way == "jobs")
            run_job();
        {
            std::lock_guard<std::timed_mutex> lock(world);
            SDL_FillRect(surface, nullptr, 0xFF);
            SDL_UpdateWindowSurface(window);
        }
        if (frame == 60)
            std::printf("at %u after %d steps\n", SDL_GetTicks(), steps.load());
        for (SDL_Event event; SDL_PollEvent(&event);)
            if (event.type == SDL_QUIT)
                std::_Exit(0);
    }
}
