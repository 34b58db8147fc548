#include "support.h"

#include "files/picture_file.h"
#include "model/file_bytes.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char scratch[4096];
static uint64_t random_state;
static Stage shared_stage;
static const SettingList no_overrides;

void give_up(const char *what, const char *file, int line) {
    _assert_true(0, what, file, line);
    abort();
}

void assert_has(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' is not in '%s'", part, text);
}

void assert_near(double found, double wanted, double tolerance) {
    if (!(fabs(found - wanted) <= tolerance))
        fail_msg("%.9g is not within %g of %.9g", found, tolerance, wanted);
}

bool colors_near(Color a, Color b, int levels) {
    return abs(a.r - b.r) <= levels && abs(a.g - b.g) <= levels && abs(a.b - b.b) <= levels;
}

int scratch_open(void **state) {
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/picket-test-XXXXXX", parent ? parent : "/tmp");
    stage_init(&shared_stage, &no_overrides);
    random_restart(1);
    return mkdtemp(scratch) ? chdir(scratch) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

int scratch_close(void **state) {
    (void)state;
    stage_free(&shared_stage);
    return nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void write_text(const char *path, const char *text) {
    Error error;
    REQUIRE(file_write(path, text, strlen(text), REPLACE_ANYTHING, &error));
}

void write_json(const char *path, const char *format, ...) {
    static char text[1 << 20];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text(path, text);
}

Text read_all(const char *path) {
    Text text = {0};
    Error error;
    REQUIRE(file_read(path, 1 << 30, "1 GiB", &text, &error));
    return text;
}

void random_restart(uint64_t seed) {
    const char *chosen = getenv("PICKET_SEED");
    random_state = seed * 7919 + (chosen ? strtoull(chosen, NULL, 10) * 104729 : 0);
}

double random_between(double low, double high) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return low + (high - low) * (double)(random_state >> 11) * 0x1p-53;
}

int random_below(int count) {
    return (int)random_between(0, count);
}

Vec3 random_vec3(double low, double high) {
    double x = random_between(low, high), y = random_between(low, high);
    return (Vec3){x, y, random_between(low, high)};
}

void write_ring(const char *path) {
    enum { AROUND = 16, ACROSS = 5 };
    Text obj = {0};
    for (int i = 0; i < AROUND; i++) {
        for (int j = 0; j < ACROSS; j++) {
            double turn = 2 * PI * i / AROUND, twist = 2 * PI * j / ACROSS,
                   reach = 0.8 + 0.15 * cos(twist);
            text_printf(&obj, "v %f %f %f\n", reach * cos(turn), reach * sin(turn),
                        0.15 * sin(twist));
        }
    }
    for (int i = 0; i < AROUND * ACROSS; i++) {
        int beside = i - i % ACROSS + (i + 1) % ACROSS, all = AROUND * ACROSS;
        text_printf(&obj, "f %d %d %d %d\n", i + 1, (i + ACROSS) % all + 1,
                    (beside + ACROSS) % all + 1, beside + 1);
    }
    write_text(path, text_string(&obj));
    text_free(&obj);
}

void write_holed_texture(const char *path) {
    Image *image = image_create(16, 16);
    Error error;
    REQUIRE(image);
    for (int y = 0; y < 16; y++)
        for (int x = 0; x < 16; x++)
            image_row(image, y)[x] =
                (Color){255, 255, 255, x >= 4 && x < 12 && y >= 4 && y < 12 ? 0 : 255};
    REQUIRE(image_save(image, path, REPLACE_ANYTHING, &error));
    image_release(image);
}

static void write_scatter_scene(const char *path, int count, double reach, const char *floor) {
    static const char *const kinds[] = {"cube", "ring", "cage"};
    write_ring("ring.obj");
    write_holed_texture("holed.png");
    Text entities = {0};
    for (int i = 0; i < count; i++) {
        Vec3 at = random_vec3(-reach, reach), turn = random_vec3(-180, 180),
             scale = random_vec3(0.5, 1.6);
        text_printf(
            &entities,
            "%s{'name': 'e%d', 'kind': '%s', 'color': '#%02x%02xff', 'position': [%f, %f, %f],"
            "'rotation': [%f, %f, %f], 'scale': [%f, %f, %f], 'priority': %d}",
            i ? "," : "", i, kinds[i % 3], i % 256, i / 256, at.x, at.y / reach, at.z, turn.x,
            turn.y, turn.z, i % 5 == 4 ? -scale.x : scale.x, scale.y, scale.z, i % 11 == 0);
    }
    write_json(
        path,
        "{'settings': {'lighting': false, 'msaa': 0, 'hover': false, 'background': '#000000'}, "
        "'floor': %s,"
        "'kinds': {'cube': {}, 'ring': {'mesh': 'ring.obj'}, 'cage': {'texture': 'holed.png'}},"
        "'entities': [%s]}",
        floor, text_string(&entities));
    text_free(&entities);
}

void write_scatter(const char *path, int count, double reach) {
    write_scatter_scene(path, count, reach, "null");
}

void write_scatter_on_floor(const char *path, int count, double reach) {
    write_scatter_scene(path, count, reach, line_format("{'size': %f}", 5 * reach).text);
}

Slot slot_of_color(Color color) {
    return color.b == 255 ? color.r + 256u * color.g : NO_SLOT;
}

Mesh *still_mesh_of(const char *path, const LoadListener *listener, Error *error) {
    Assets assets = {.listener = *listener};
    FittedModel fitted_model;
    Mesh *mesh =
        assets_fitted_model(&assets, path, &(Fit){.root = TRANSFORM_IDENTITY}, &fitted_model, error)
            ? mesh_retain(fitted_model.still)
            : NULL;
    assets_forget(&assets);
    return mesh;
}

Stage *stage_with(const char *source, int width, int height) {
    Error error;
    stage_reset(&shared_stage);
    assets_forget(&shared_stage.assets);
    if (!stage_load(&shared_stage, source, &error))
        fail_msg("%s", error.message);
    send(&shared_stage, (Event){.type = EVENT_RESIZE, .size = {width, height, 1}});
    shared_stage.game.settings.detail = 0;
    return &shared_stage;
}

void set(Stage *stage, const char *key, const char *value) {
    Error error;
    if (!settings_set(&stage->game.settings, key, value, &error))
        fail_msg("%s", error.message);
}

void send(Stage *stage, Event event) {
    stage_handle(stage, &event);
}

void look_from(Stage *stage, Vec3 position, Vec3 target) {
    stage->game.camera = camera_looking_at(position, target, stage->game.camera.fov);
}

Image *frame_of(Stage *stage) {
    Error error;
    Image *frame = stage_draw(stage, &error) ? display_read(&stage->display, NULL, &error) : NULL;
    if (!frame)
        give_up(error.message, __FILE__, __LINE__);
    return frame;
}

static Key random_key(void) {
    static const char *const names[] = {
        "ctrl", "shift", "w",      "a",   "s", "d", "q", "e", "r", "f", "=", "-", "c", "home",
        "home", "home",  "escape", "tab", "1", "2", "3", "o", "m", "v", "x", "l", "f6"};
    Chord chord;
    Error error;
    REQUIRE(chord_parse(random_below(300) ? names[random_below(COUNT_OF(names))] : "f5", &chord,
                        &error));
    return chord.key;
}

// Keys are released more often than pressed, so that the camera stays near the entities.
static Event random_key_event(const Keyboard *keyboard) {
    for (int key = 0; key < KEY_COUNT; key++)
        if (keyboard->down[key] && random_below(3))
            return (Event){.type = EVENT_KEY_UP, .key = (Key)key};
    return (Event){.type = EVENT_KEY_DOWN, .key = random_key()};
}

static Event random_window_event(void) {
    static const EventType types[] = {EVENT_BLUR, EVENT_FOCUS, EVENT_FOCUS, EVENT_LEAVE,
                                      EVENT_RESIZE};
    Event event = {.type = types[random_below(COUNT_OF(types))]};
    event.size.width = random_below(12) ? 48 + random_below(32) : 0;
    event.size.height = 32 + random_below(32);
    event.size.scale = 1 + 0.25 * random_below(3);
    return event;
}

Event random_event(const Game *game) {
    const InputState *input = &game->input;
    Event event = {.point = input->mouse.point};
    if (random_below(3)) {
        event.point.x = random_below(input->size.width + 8) - 4;
        event.point.y = random_below(input->size.height + 8) - 4;
    } else {
        event.point.x += random_below(5) - 2;
    }
    int roll = random_below(100);
    if (roll < 30)
        return event;
    if (roll < 58) {
        event.button = (Button)(random_below(4) ? BUTTON_LEFT : 1 + random_below(2));
        event.type = input->mouse.buttons[event.button] ? EVENT_BUTTON_UP : EVENT_BUTTON_DOWN;
    } else if (roll < 66) {
        event.type =
            random_below(4) ? (EventType)(EVENT_TOUCH_DOWN + random_below(3)) : EVENT_TOUCH_UP;
        event.finger = 1 + random_below(2);
    } else if (roll < 69) {
        event.type = EVENT_WHEEL;
        event.steps = random_between(-2, 2);
    } else {
        event = roll < 97 ? random_key_event(&input->keyboard) : random_window_event();
    }
    return event;
}
