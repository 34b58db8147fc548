#include "files/font.h"

#include "core/base/array.h"
#include "core/base/utf8.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

// One font, opened at one size.
typedef struct {
    int candidate, pixel_size;
    TTF_Font *font; // NULL if it would not open
} Face;

struct Fonts {
    FcConfig *config;
    FcFontSet *candidates; // best first
    ARRAY(Face) faces;
};

// A rendered piece of a line, all in one font.
typedef struct {
    SDL_Surface *surface;
    int ascent;
} Run;
typedef ARRAY(Run) Runs;

static TTF_Font *face_for(Fonts *fonts, int candidate, int pixel_size) {
    for (size_t i = 0; i < fonts->faces.count; i++)
        if (fonts->faces.items[i].candidate == candidate &&
            fonts->faces.items[i].pixel_size == pixel_size)
            return fonts->faces.items[i].font;
    if (!ARRAY_RESERVE(&fonts->faces, fonts->faces.count + 1))
        return NULL;
    FcChar8 *file = NULL;
    int index = 0;
    FcPatternGetString(fonts->candidates->fonts[candidate], FC_FILE, 0, &file);
    FcPatternGetInteger(fonts->candidates->fonts[candidate], FC_INDEX, 0, &index);
    TTF_Font *font = file ? TTF_OpenFontIndex((const char *)file, pixel_size, index) : NULL;
    if (font)
        TTF_SetFontHinting(font, TTF_HINTING_LIGHT);
    fonts->faces.items[fonts->faces.count++] = (Face){candidate, pixel_size, font};
    return font;
}

// Returns the best font that has the character. If none has, the first font draws its missing-glyph
// box. Bitmap fonts are skipped, because they do not scale.
static int candidate_for(const Fonts *fonts, uint32_t code) {
    for (int i = 0; i < fonts->candidates->nfont; i++) {
        FcCharSet *characters = NULL;
        FcBool outline = FcFalse;
        FcPatternGetCharSet(fonts->candidates->fonts[i], FC_CHARSET, 0, &characters);
        FcPatternGetBool(fonts->candidates->fonts[i], FC_OUTLINE, 0, &outline);
        if (characters && outline && FcCharSetHasChar(characters, code))
            return i;
    }
    return 0;
}

Fonts *fonts_open(void) {
    Fonts *fonts = calloc(1, sizeof *fonts);
    if (!fonts || TTF_Init() != 0) {
        free(fonts);
        return NULL;
    }
    fonts->config = FcInitLoadConfigAndFonts();
    FcPattern *wanted = FcNameParse((const FcChar8 *)"sans-serif");
    if (fonts->config && wanted && FcConfigSubstitute(fonts->config, wanted, FcMatchPattern)) {
        FcResult result;
        FcDefaultSubstitute(wanted);
        fonts->candidates = FcFontSort(fonts->config, wanted, FcTrue, NULL, &result);
    }
    if (wanted)
        FcPatternDestroy(wanted);
    if (fonts->candidates && fonts->candidates->nfont &&
        face_for(fonts, candidate_for(fonts, 'a'), 12))
        return fonts;
    fonts_close(fonts);
    return NULL;
}

void fonts_close(Fonts *fonts) {
    if (!fonts)
        return;
    for (size_t i = 0; i < fonts->faces.count; i++)
        TTF_CloseFont(fonts->faces.items[i].font);
    ARRAY_FREE(&fonts->faces);
    if (fonts->candidates)
        FcFontSetDestroy(fonts->candidates);
    if (fonts->config)
        FcConfigDestroy(fonts->config);
    free(fonts);
    TTF_Quit();
}

// Renders the longest prefix of the text that uses one font, and returns the rest.
static const char *render_run(Fonts *fonts, const char *text, int pixel_size, Runs *runs) {
    const char *end = text;
    int candidate = candidate_for(fonts, utf8_next(&end));
    for (const char *next = end; *next && candidate_for(fonts, utf8_next(&next)) == candidate;)
        end = next;
    TTF_Font *font = face_for(fonts, candidate, pixel_size);
    char *part = strndup(text, (size_t)(end - text));
    SDL_Surface *surface =
        font && part ? TTF_RenderUTF8_Blended(font, part, (SDL_Color){255, 255, 255, 255}) : NULL;
    if (surface && !ARRAY_PUSH(runs, (Run){surface, TTF_FontAscent(font)}))
        SDL_FreeSurface(surface);
    free(part);
    return end;
}

static void copy_run(const SDL_Surface *surface, Image *image, int left, int top) {
    for (int y = MAX(-top, 0); y < MIN(surface->h, image->height - top); y++) {
        const Uint32 *row =
            (const Uint32 *)((const char *)surface->pixels + (ptrdiff_t)y * surface->pitch);
        for (int x = 0; x < surface->w; x++)
            image_row(image, top + y)[left + x] = (Color){255, 255, 255, (uint8_t)(row[x] >> 24)};
    }
}

// Every line of one size has the same height and baseline, whichever fonts it is in.
Image *fonts_render(Fonts *fonts, const char *text, int pixel_size) {
    Runs runs = {0};
    while (*text)
        text = render_run(fonts, text, pixel_size, &runs);
    int width = 0, baseline = pixel_size * 21 / 20;
    for (size_t i = 0; i < runs.count; i++)
        width += runs.items[i].surface->w;
    Image *image = width ? image_create(width, pixel_size * 7 / 5) : NULL;
    int left = 0;
    for (size_t i = 0; i < runs.count; i++) {
        if (image)
            copy_run(runs.items[i].surface, image, left, baseline - runs.items[i].ascent);
        left += runs.items[i].surface->w;
        SDL_FreeSurface(runs.items[i].surface);
    }
    ARRAY_FREE(&runs);
    return image;
}
