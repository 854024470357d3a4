/* A link that is down: the sign that says so, and when to try again.
 *
 * No page runs while a reply is awaited or an error is shown, so these waits use the page's timer. */
#include "control.h"
#include "draw.h"

#define TP_FIRST_BACKOFF 250 /* milliseconds */
#define TP_MOST_DOUBLINGS 7  /* to 32 seconds */
#define TP_SIGN "offline!"

/* A screen narrower than this has room only for the "!", and a wider one shows the word without it. */
enum { TP_WORDY_WIDTH = 160, TP_WORD_LENGTH = sizeof TP_SIGN - 2, TP_SIGN_MARGIN = 3 };

/* White on black with a white edge, so that it stands out on any page. */
static void tp_draw_sign(tp_machine *m) {
    const uint8_t *text = (const uint8_t *)TP_SIGN;
    tp_long right = m->setup->profile.width, left, length = TP_WORD_LENGTH;
    if (right < TP_WORDY_WIDTH) text += length, length = 1;
    left = right - length * TP_CELL_WIDTH - 2 * TP_SIGN_MARGIN;
    tp_cover_corner(m, left - 1, TP_CELL_HEIGHT + 1);
    tp_fill(m, left, 0, right, TP_CELL_HEIGHT);
    m->graphics.color = TP_WHITE;
    tp_print(m, left + TP_SIGN_MARGIN, TP_CELL_ASCENT, text, (uint32_t)length, 0);
}

/* Up to half of each wait is left out, so that devices which lost a server together return apart. */
static void tp_back_off(tp_machine *m) {
    const uint8_t *key = m->setup->profile.device_key;
    uint32_t wait = (uint32_t)TP_FIRST_BACKOFF << m->failures;
    m->jitter = (m->jitter + m->session + (key ? tp_read_number(key, 4) : 0)) * 2654435761ul;
    tp_set_timer(m, (tp_int)(wait - (wait * (m->jitter >> 24) >> 9)));
    m->failures += m->failures < TP_MOST_DOUBLINGS;
}

TP_INTERNAL int tp_go_offline(tp_machine *m) {
    int keeps_page = m->shows_page && (m->setup->profile.features & (TP_HAS_PUSH | TP_HAS_STORE));
    if (keeps_page && !m->failures) tp_draw_sign(m);
    tp_back_off(m);
    return keeps_page;
}
