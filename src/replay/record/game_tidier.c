#include "replay/record/game_tidier.h"

#include "replay/record/game_transcript.h"

// Each trial replays the game, so after this many failures all the earlier steps take the blame.
enum { PATIENT_TRIALS = 12 };

typedef struct {
    Draft *draft;
    Step *steps;
    size_t count;
    int64_t lag; // the recording's tick minus the script's, as of the last loose step
} Tidier;

static uint64_t script_tick(const Tidier *tidier) {
    return tidier->draft->script.length ? driver_tick(tidier->draft->options.game) : 0;
}

static void wait_for_tick(Tidier *tidier, uint64_t recorded_tick) {
    int64_t ticks = (int64_t)recorded_tick - tidier->lag - (int64_t)script_tick(tidier);
    if (ticks > 0)
        text_printf(&tidier->draft->lines, "wait %lld\n", (long long)ticks);
}

static void hold_modifiers(Tidier *tidier, unsigned wanted) {
    Driver game = tidier->draft->options.game;
    unsigned held = tidier->draft->script.length ? game.ops->held_modifiers(game.state) : 0;
    add_modifiers(&tidier->draft->lines, held & ~wanted, "keyup ", "\n");
    add_modifiers(&tidier->draft->lines, wanted & ~held, "keydown ", "\n");
}

static void write_raw(Tidier *tidier, const Step *step) {
    Text *lines = &tidier->draft->lines;
    const Step *before = step > tidier->steps ? step - 1 : NULL;
    if (before && before->form != FORM_RAW) {
        wait_for_tick(tidier, before->tick);
        hold_modifiers(tidier, before->last_modifiers);
        text_add(lines, RAW_NOTE);
        tidier->draft->raw_stretches++;
    }
    text_add(lines, text_string(&step->lead_in));
    text_add(lines, text_string(step->events.length ? &step->events : &step->tidy));
}

static void write_step(Tidier *tidier, const Step *step) {
    if (step->form == FORM_RAW) {
        write_raw(tidier, step);
        return;
    }
    if (step->form == FORM_TIMED && step->type != STEP_ARRIVAL)
        wait_for_tick(tidier, step->tick);
    if (step->form == FORM_LOOSE && step->type == STEP_INPUT)
        tidier->lag = (int64_t)step->tick - (int64_t)script_tick(tidier);
    bool is_gesture = step->tidy.length > 0;
    if (step->type == STEP_INPUT)
        hold_modifiers(tidier, is_gesture ? 0 : step->first_modifiers);
    text_add(&tidier->draft->lines, text_string(is_gesture ? &step->tidy : &step->events));
}

// Builds the script from the start. Returns how many steps passed.
static size_t try_all(Tidier *tidier, Error *error) {
    draft_rewind(tidier->draft, 0);
    tidier->draft->raw_stretches = 0;
    tidier->lag = 0;
    for (size_t i = 0; i < tidier->count; i++) {
        write_step(tidier, &tidier->steps[i]);
        bool passed = draft_run_lines(tidier->draft, error);
        draft_end_lines(tidier->draft, passed);
        if (!passed)
            return i;
    }
    return tidier->count;
}

// Moves the loosest of the steps from `first` to `last` on to the next form, if it is before
// `limit`. Returns whether any changed.
static bool tighten(Step *steps, size_t first, size_t last, StepForm limit) {
    StepForm loosest = FORM_RAW;
    for (size_t i = first; i <= last; i++)
        loosest = MIN(loosest, steps[i].form);
    for (size_t i = first; i <= last && loosest < limit; i++)
        steps[i].form = MAX(steps[i].form, loosest + 1);
    return loosest < limit;
}

// Blames the failed step and the input that led to it, and only then the steps before those.
// Returns false if all are raw already.
static bool assign_blame(Step *steps, size_t failed, int trials) {
    size_t cause = steps[failed].cause == NO_STEP ? failed : steps[failed].cause;
    if (tighten(steps, trials < PATIENT_TRIALS ? cause : 0, failed, FORM_RAW))
        return true;
    if (!tighten(steps, 0, failed, FORM_TIMED))
        return tighten(steps, 0, failed, FORM_RAW);
    // With the earlier steps on time, the gestures that were blamed may work after all.
    for (size_t i = cause; i <= failed; i++)
        steps[i].form = FORM_TIMED;
    return true;
}

bool game_tidy(Draft *draft, const GameCommand *command, const char *recording, size_t *line_count,
               Error *error) {
    GameTranscript transcript;
    bool ok = game_transcript_make(&transcript, draft->stage, command, recording, error);
    Tidier tidier = {draft, transcript.steps.items, transcript.steps.count, 0};
    size_t passed = 0;
    // The first step is the `game` line, which alone is no test.
    for (int trials = 0;
         ok && tidier.count > 1 && (passed = try_all(&tidier, error)) < tidier.count; trials++) {
        ok = error->status == STATUS_FAILED;
        if (ok && !assign_blame(tidier.steps, passed, trials))
            ok = FAIL_INPUT(
                error, "%s: the game does not repeat itself; 'picket replay --twice' shows where",
                recording);
    }
    *line_count = transcript.line_count;
    game_transcript_free(&transcript);
    return ok;
}
