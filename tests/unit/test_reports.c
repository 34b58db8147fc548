// The limits of frame comparison, and the escaping of text in reports.
#include "../support/support.h"

#include "replay/report/markup.h"
#include "replay/run/compare.h"

// Of 20,000 pixels, 50 may differ, and 10 of those may be next to another that does.
enum { WIDTH = 100, HEIGHT = 200 };

// Black on the left and white on the right. In `count` rows, `step` apart, the edge is one pixel
// further right.
static Image *edge_image(int count, int step) {
    Image *image = image_create(WIDTH, HEIGHT);
    REQUIRE(image);
    for (int y = 0; y < HEIGHT; y++) {
        int edge = WIDTH / 2 + (y % step == 0 && y / step < count);
        for (int x = 0; x < WIDTH; x++)
            image_row(image, y)[x] = x < edge ? (Color){0, 0, 0, 255} : COLOR_WHITE;
    }
    return image;
}

static bool passes_with_moved_edge(int count, int step) {
    Image *expected = edge_image(0, 1), *actual = edge_image(count, step),
          *difference = image_create(WIDTH, HEIGHT);
    REQUIRE(difference);
    Comparison comparison = frames_compare(expected, actual, difference);
    assert_int_equal(comparison.differing, count);
    image_release(expected);
    image_release(actual);
    image_release(difference);
    return comparison.same;
}

TEST(a_moved_edge_may_change_one_pixel_in_400_or_one_in_2000_if_they_touch) {
    assert_true(passes_with_moved_edge(50, 2));
    assert_false(passes_with_moved_edge(51, 2));
    assert_true(passes_with_moved_edge(10, 1));
    assert_false(passes_with_moved_edge(11, 1));
}

TEST(text_cannot_end_an_element_or_a_quoted_attribute) {
    Text markup = {0};
    markup_add(&markup, "<a b=\"c\" d='e'>&");
    assert_string_equal(text_string(&markup), "&#60;a b=&#34;c&#34; d=&#39;e&#39;&#62;&#38;");
    text_free(&markup);
}

RUN_TESTS(T(a_moved_edge_may_change_one_pixel_in_400_or_one_in_2000_if_they_touch),
          T(text_cannot_end_an_element_or_a_quoted_attribute))
