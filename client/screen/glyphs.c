/* The record of the glyphs that were drawn, and the judgement of which can still be read. */
#include "screen.h"

static size_t tp_pixel_count(const tp_screen *screen) {
    return (size_t)screen->width * (size_t)screen->height;
}

/* Drops the glyphs that own no pixel and renumbers the rest. If few are dropped, the oldest go too. */
static void tp_sweep_glyphs(tp_screen *screen) {
    uint16_t *numbers = screen->owners; /* and `kept`, which follows it */
    size_t count = 2 * tp_pixel_count(screen), pixel;
    uint32_t index, room = screen->glyph_capacity / 4 * 3, alive = 0, next = 0;
    for (index = 0; index < screen->glyph_count; index++) screen->glyphs[index].tally = 0;
    for (pixel = 0; pixel < count; pixel++)
        if (numbers[pixel] && !screen->glyphs[numbers[pixel] - 1].tally++) alive++;
    for (index = 0; index < screen->glyph_count; index++) {
        tp_drawn_glyph *glyph = &screen->glyphs[index];
        if (glyph->tally) glyph->tally = alive-- > room ? 0 : ++next;
    }
    for (pixel = 0; pixel < count; pixel++)
        if (numbers[pixel]) numbers[pixel] = (uint16_t)screen->glyphs[numbers[pixel] - 1].tally;
    for (index = 0; index < screen->glyph_count; index++)
        if (screen->glyphs[index].tally)
            screen->glyphs[screen->glyphs[index].tally - 1] = screen->glyphs[index];
    screen->glyph_count = next;
}

static int tp_follows(const tp_drawn_glyph *glyph, int32_t x, int32_t baseline) {
    return glyph->baseline == baseline && (int64_t)glyph->box.x + glyph->box.width == x;
}

/* A glyph that the clip took most of is forgotten, but its neighbours remember the cut. */
static void tp_finish_glyph(tp_screen *screen) {
    tp_drawn_glyph *glyph = &screen->glyphs[screen->drawing - 1];
    if (glyph->tally < glyph->ink) glyph->is_clipped = 1;
    screen->pen.is_clipped = 2 * glyph->tally < glyph->ink;
    if (screen->pen.is_clipped && screen->drawing > 1 &&
        tp_follows(glyph - 1, glyph->spaces_x, glyph->baseline))
        glyph[-1].is_clipped = 1;
    if (!glyph->tally) screen->glyph_count--;
    screen->drawing = 0;
}

/* Answers 0 for a bitmap that is too large to be a glyph. */
static int tp_record_bitmap(tp_drawn_glyph *glyph, const tp_mark *mark) {
    int64_t stride = ((int64_t)mark->box.width + 7) / 8, index;
    int32_t x, y;
    if (stride * mark->box.height > TP_MAX_GLYPH_BYTES) return 0;
    glyph->character = -1;
    for (index = 0; index < stride * mark->box.height; index++) glyph->bits[index] = mark->bits[index];
    for (y = 0; y < mark->box.height; y++)
        for (x = 0; x < mark->box.width; x++) glyph->ink += mark->bits[y * stride + x / 8] >> x % 8 & 1;
    return 1;
}

void tp_watch_glyphs(void *context, const tp_mark *mark) {
    tp_screen *screen = (tp_screen *)context;
    tp_drawn_glyph *pen = &screen->pen, *glyph;
    if (screen->drawing) tp_finish_glyph(screen);
    if (!mark) return;
    if (mark->bits || !tp_follows(pen, mark->box.x, mark->baseline)) pen->spaces = pen->is_clipped = 0;
    if (!pen->spaces) pen->spaces_x = mark->box.x;
    pen->box = mark->box;
    pen->baseline = mark->baseline;
    if (!mark->bits && !mark->ink) {
        pen->spaces++;
        return;
    }
    if (screen->glyph_count == screen->glyph_capacity) tp_sweep_glyphs(screen);
    glyph = &screen->glyphs[screen->glyph_count];
    *glyph = *pen;
    glyph->character = (int32_t)mark->character;
    glyph->ink = mark->ink;
    pen->spaces = 0;
    if (!mark->bits || tp_record_bitmap(glyph, mark)) screen->drawing = (uint16_t)++screen->glyph_count;
}

/* The colour that most pixels in and round a glyph's box have, its own apart, by majority vote. */
static uint32_t tp_find_paper(const tp_screen *screen, const tp_drawn_glyph *glyph, uint32_t number) {
    uint32_t paper = ~glyph->color, lead = 0;
    int32_t x, y;
    for (y = glyph->box.y - 1; y <= glyph->box.y + glyph->box.height; y++) {
        for (x = glyph->box.x - 1; x <= glyph->box.x + glyph->box.width; x++) {
            size_t index = (size_t)y * (size_t)screen->width + (size_t)x;
            if (x < 0 || y < 0 || x >= screen->width || y >= screen->height ||
                screen->owners[index] == number)
                continue;
            if (!lead) paper = screen->pixels[index];
            lead = screen->pixels[index] == paper ? lead + 1 : lead - 1;
        }
    }
    return paper;
}

uint32_t tp_read_glyphs(tp_screen *screen) {
    size_t count = tp_pixel_count(screen), pixel;
    uint32_t index;
    for (index = 0; index < screen->glyph_count; index++)
        screen->glyphs[index].tally = screen->glyphs[index].paper = 0;
    for (pixel = 0; pixel < count; pixel++) {
        uint16_t number = screen->owners[pixel];
        if (number) {
            tp_drawn_glyph *glyph = &screen->glyphs[number - 1];
            /* No pixel is 0, as each has its alpha. */
            if (!glyph->paper) glyph->paper = tp_find_paper(screen, glyph, number);
            glyph->tally += screen->pixels[pixel] != glyph->paper;
        }
    }
    for (index = 0; index < screen->glyph_count; index++) {
        tp_drawn_glyph *glyph = &screen->glyphs[index];
        glyph->is_visible = glyph->tally && 2 * glyph->tally >= glyph->ink;
    }
    return screen->glyph_count;
}
