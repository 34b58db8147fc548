#include "hud/help.h"

#include <stdio.h>
#include <string.h>

enum { KEYS_BYTES = 96, MAX_ROWS = 40 };
enum { PADDING = 20, COLUMN_GAP = 32, KEY_GAP = 16, ROW_GAP = 3 }; // points
// The most that the help may fill of the window, or of a rectangle that the frame gives it.
#define MAX_WINDOW_FILL 0.93
#define MAX_PANEL_FILL 0.99
#define HELP_COLOR ((Color){14, 18, 24, 250})

typedef struct {
    char keys[KEYS_BYTES];
    const char *meaning;
} Row;

typedef struct {
    Row rows[MAX_ROWS];
    int count;
    int keys_width, width;
} Column;

static void add_row(Column *column, const char *keys, const char *meaning) {
    Row *row = &column->rows[column->count++];
    snprintf(row->keys, sizeof row->keys, "%s", keys);
    row->meaning = meaning;
}

static void reword_last_row(Column *column, const char *meaning) {
    column->rows[column->count - 1].meaning = meaning;
}

static void add_mouse_rows(Column *column, const Settings *settings) {
    bool toggles = settings->select.mode == SELECT_TOGGLE,
         rts = settings->camera_mode == CAMERA_RTS;
    add_row(column, "Click", toggles ? "Select or deselect" : "Select it alone");
    if (!toggles)
        add_row(column, "Shift+click", "Select or deselect");
    add_row(column, toggles ? "Ctrl+click" : "Double-click", "All of its kind on screen");
    if (settings->select.shape == DRAG_LASSO) {
        add_row(column, "Drag", toggles ? "Add all in the lasso" : "Select the lasso; Shift adds");
        add_row(column, "Ctrl+drag", "Remove all in the lasso");
    } else {
        add_row(column, "Drag", toggles ? "Add all in the box" : "Select the box; Shift adds");
        add_row(column, "Ctrl+drag", "Remove all in the box");
    }
    add_row(column, "Right-click", "Send the selected there");
    if (settings->orders_path != PATH_STRAIGHT) {
        add_row(column, "Shift+right-click", "Add a waypoint");
        add_row(column, "Right-drag", "Spread them along a line");
    }
    if (settings->orders_path == PATH_CROWD)
        add_row(column, "Ctrl+right-click", "Keep their arrangement");
    add_row(column, "Middle-drag", rts ? "Drag the ground" : "Look around");
    add_row(column, "Wheel", "Zoom");
}

// Adds rows for a range of actions. An action with no help text adds its key to the previous row,
// and groups and views show as their first and last keys.
static void add_action_rows(Column *column, KeyNames names, const Bindings *bindings, Action first,
                            Action last) {
    for (Action action = first; action <= last; action++) {
        Action leader = action;
        while (!action_info(leader)->help)
            leader--;
        if (action_info(action)->is_new && !bindings->chords[leader][0].key)
            continue;
        char label[KEY_LABEL_BYTES];
        key_label(names, bindings, action, label, sizeof label);
        if (action_info(action)->help)
            add_row(column, "", action_info(action)->help);
        char *keys = column->rows[column->count - 1].keys;
        size_t used = strlen(keys);
        bool ends_run = action == ACTION_GROUP_0 || action == ACTION_VIEW_4;
        if (action_is_a_store(action) && action != leader && !ends_run)
            continue;
        const char *between = ends_run ? " \xE2\x80\xA6 " : "  ";
        snprintf(keys + used, KEYS_BYTES - used, "%s%s", used ? between : "", label);
    }
}

static void measure(Column *column, TextPainter *painter) {
    int meanings = 0;
    column->keys_width = 0;
    for (int i = 0; i < column->count; i++) {
        int keys = text_painter_measure(painter, column->rows[i].keys, STYLE_ACCENT, INT32_MAX);
        int meaning = text_painter_measure(painter, column->rows[i].meaning, STYLE_BODY, INT32_MAX);
        column->keys_width = MAX(column->keys_width, keys + text_painter_pixels(painter, KEY_GAP));
        meanings = MAX(meanings, meaning);
    }
    column->width = column->keys_width + meanings;
}

static int row_height(const TextPainter *painter) {
    return text_painter_line_height(painter, STYLE_BODY) + text_painter_pixels(painter, ROW_GAP);
}

static Rect measure_panel(Column columns[2], TextPainter *painter) {
    measure(&columns[0], painter);
    measure(&columns[1], painter);
    int rows = MAX(columns[0].count, columns[1].count);
    return (Rect){0, 0,
                  columns[0].width + columns[1].width +
                      text_painter_pixels(painter, 2 * PADDING + COLUMN_GAP),
                  (rows + 1) * row_height(painter) + text_painter_pixels(painter, 2 * PADDING)};
}

static void write_column(const Column *column, TextPainter *painter, int left, int top) {
    for (int i = 0; i < column->count; i++, top += row_height(painter)) {
        text_painter_write(painter, column->rows[i].keys, STYLE_ACCENT, INT32_MAX, left, top);
        text_painter_write(painter, column->rows[i].meaning, STYLE_BODY, INT32_MAX,
                           left + column->keys_width, top);
    }
}

void help_add(TextPainter *painter, const Frame *frame, KeyNames names) {
    const Bindings *bindings = &frame->settings->bindings;
    const VersionedBehavior *behavior = &frame->settings->behavior;
    Column columns[2] = {0};
    add_mouse_rows(&columns[0], frame->settings);
    add_action_rows(&columns[0], names, bindings, ACTION_CANCEL, ACTION_SELECT_ALL);
    if (behavior->selects_army && level_teams(frame->level, frame->settings).own != NO_TEAM)
        reword_last_row(&columns[0], "Select the army");
    add_action_rows(&columns[0], names, bindings, ACTION_SELECT_NEXT, ACTION_GROUP_0);
    // This shortcut works in 1.0's scripts too, but their help must not gain a row.
    if (bindings->chords[ACTION_STOP][0].key || frame->settings->orders_path != PATH_STRAIGHT)
        add_row(&columns[0], "Ctrl+Shift+digit",
                behavior->adds_to_groups ? "Add the selected to the group"
                                         : "Store the group, as Ctrl does");
    add_action_rows(&columns[0], names, bindings, ACTION_STOP, ACTION_STOP);
    add_action_rows(&columns[0], names, bindings, ACTION_CENTER, ACTION_CENTER);
    if (behavior->center_key_follows)
        reword_last_row(&columns[0], "Centre on the selection; hold to follow");
    add_action_rows(&columns[0], names, bindings, ACTION_RESET_CAMERA, ACTION_RESET_CAMERA);
    add_action_rows(&columns[1], names, bindings, ACTION_FORWARD, ACTION_ZOOM_OUT);
    add_action_rows(&columns[1], names, bindings, ACTION_VIEW_1, ACTION_VIEW_4);
    add_action_rows(&columns[1], names, bindings, ACTION_NEXT_CLIP, ACTION_QUIT);

    // In a small window, the whole panel shrinks to fit.
    double scale = painter->scale;
    Rect whole = frame_rect(frame), panel = measure_panel(columns, painter);
    Rect given = frame->panels.rects[PANEL_HELP], available = rect_is_empty(given) ? whole : given;
    double fill = rect_is_empty(given) ? MAX_WINDOW_FILL : MAX_PANEL_FILL;
    double fit = lesser((double)rect_width(available) / panel.right,
                        (double)rect_height(available) / panel.bottom);
    painter->scale *= lesser(fill * fit, 1);
    panel = measure_panel(columns, painter);
    panel = rect_moved(panel, (whole.right - panel.right) / 2, (whole.bottom - panel.bottom) / 2);

    text_painter_panel(painter, rect_is_empty(given) ? panel : given, HELP_COLOR);
    int left = panel.left + text_painter_pixels(painter, PADDING),
        top = panel.top + text_painter_pixels(painter, 0.7 * PADDING);
    text_painter_write(painter, "Controls", STYLE_TITLE, INT32_MAX, left, top);
    top += row_height(painter) + text_painter_pixels(painter, 0.4 * PADDING);
    write_column(&columns[0], painter, left, top);
    write_column(&columns[1], painter,
                 left + columns[0].width + text_painter_pixels(painter, COLUMN_GAP), top);
    painter->scale = scale;
}
