/* The state machine: starting a page, running it, and interrupting it for events and the timer. */
#include "control.h"
#include "draw.h"

#define TP_MIN_REGISTERS 6 /* the operands of sendrcv, and one to compute the last with */

typedef char tp_state_bytes_suffice[sizeof(tp_machine) <= TP_STATE_BYTES ? 1 : -1];

static int tp_is_workable(const tp_setup *setup) {
    const tp_profile *profile = &setup->profile;
    uint32_t most_memory = profile->mode < TP_MODE_32 ? 0x10000ul : 0x7FFFFFFFul;
    if (profile->measure && !(TP_POINTS && profile->width_mm && profile->height_mm)) return 0;
    return profile->mode <= (TP_WIDE ? TP_MODE_32_EMU : TP_MODE_16_EMU) &&
           profile->registers >= TP_MIN_REGISTERS && setup->memory.size - 1 < most_memory &&
           setup->display.fill;
}

tp_machine *tp_init(void *state, size_t state_size, const tp_setup *setup) {
    tp_machine *m = (tp_machine *)state;
    if (state_size < sizeof *m || !tp_is_workable(setup)) return NULL;
    tp_clear(m, sizeof *m);
    m->setup = setup;
    m->memory = setup->memory.bytes;
    m->memory_size = setup->memory.size;
    m->word = setup->profile.mode < TP_MODE_32 ? 2 : 4;
    m->register_limit = (uint8_t)tp_least(setup->profile.registers, TP_MAX_REGISTERS);
    m->has_timer = TP_TIMER && (setup->profile.features & TP_HAS_TIMER);
    m->place = m->history;
    m->place->origin = TP_FROM_HOME;
    m->cpu.state = TP_STATE_WAIT;
    tp_memory_changed(m, 0, m->memory_size);
    return m;
}

TP_INTERNAL void tp_spend(tp_machine *m, uint32_t work) {
    /* One instruction may overrun its fuel, but the debt must not wrap round. */
    if (m->fuel > 0) m->fuel -= (int32_t)(work & 0x7FFFFFFF);
}

TP_INTERNAL void tp_begin_execution(tp_machine *m, uint32_t address) {
    m->cpu.ip = address;
    m->cpu.sp = m->stack_start;
    m->cpu.bp = 0;
    m->cpu.register_count = 0;
    m->cpu.state = TP_STATE_EXECUTE;
    m->saved_count = 0;
    m->error = TP_OK;
}

TP_INTERNAL void tp_begin_page(tp_machine *m, uint32_t address) {
    tp_begin_execution(m, address);
    m->shows_page = 1;
    m->failures = 0;
    m->events_enabled = 0;
    m->event_table = 0;
    if (!TP_IS_REFRESHING(m)) m->event_count = 0;
    m->timer_handler = m->timer_interval = 0;
    m->timer_signal = 0;
    tp_reset_screen(m);
#if TP_MOUSE
    if (TP_ALLOWS_MOUSE(m)) tp_set_pointer(m, TP_DEFAULT_POINTER);
#endif
}

/* An event interrupts only the page's own code, and the timer only those two, so `saved` suffices. */
TP_INTERNAL void tp_interrupt(tp_machine *m, uint32_t handler, uint8_t state) {
    tp_copy(&m->saved[m->saved_count++], &m->cpu, sizeof m->cpu);
    m->cpu.ip = handler;
    m->cpu.bp = 0;
    m->cpu.register_count = 0;
    m->cpu.state = state;
}

static void tp_execute(tp_machine *m) {
#if TP_FAST
    tp_outcome outcome = m->setup->cache.size ? tp_interpret_fast(m) : tp_interpret_compact(m);
#else
    tp_outcome outcome = tp_interpret_compact(m);
#endif
    if (outcome == TP_HALTED && m->saved_count) {
        tp_copy(&m->cpu, &m->saved[--m->saved_count], sizeof m->cpu);
    } else if (outcome == TP_HALTED) {
        m->cpu.register_count = 0;
        m->cpu.state = TP_STATE_WAIT;
    } else if (outcome == TP_WANTS_PAGE) {
        tp_load_place(m);
    } else if (outcome != TP_OK && outcome != TP_LEFT_PAGE) {
        tp_fail(m, outcome);
    }
}

/* Sets of states, by what the machine does in them. */
enum {
    TP_HANDLING = 1 << TP_STATE_EVENT | 1 << TP_STATE_TIMER,
    TP_RUNNING = TP_HANDLING | 1 << TP_STATE_EXECUTE,
    TP_BUSY_REFRESHING = TP_RUNNING | 1 << TP_STATE_GET,
    TP_HEEDING_TIMER = 1 << TP_STATE_EXECUTE | 1 << TP_STATE_EVENT | 1 << TP_STATE_WAIT
};

tp_status tp_run(tp_machine *m, int32_t fuel) {
    m->fuel = fuel;
    for (;;) {
        uint8_t state = m->cpu.state;
        int state_bit = 1 << state;
        if (state == TP_STATE_OFF) {
            return TP_OFF;
        } else if (state == TP_STATE_INIT) {
            tp_begin_page(m, m->place->address);
        } else if (m->timer_signal && state == TP_STATE_GET) {
            tp_link_lost(m);
        } else if (m->timer_signal && state == TP_STATE_ERROR) {
            tp_load_place(m);
        } else if (TP_TIMER && m->timer_signal && (state_bit & TP_HEEDING_TIMER)) {
            m->timer_signal = 0;
            tp_interrupt(m, m->timer_handler, TP_STATE_TIMER);
        } else if (m->event_count && !(state_bit & (TP_IS_REFRESHING(m) ? TP_BUSY_REFRESHING : TP_HANDLING))) {
            if (m->fuel <= 0) return TP_BUSY;
            tp_process_event(m);
        } else if (state_bit & TP_RUNNING) {
            if (m->fuel <= 0) return TP_BUSY;
            tp_execute(m);
#if TP_PUSH
        } else if (state == TP_STATE_WAIT && m->push_stage) {
            tp_deliver_push(m);
#endif
        } else {
            return state == TP_STATE_GET ? TP_FETCHING : state == TP_STATE_ERROR ? TP_FAILED : TP_IDLE;
        }
    }
}

TP_INTERNAL void tp_set_timer(tp_machine *m, tp_int interval) {
    m->timer_interval = m->timer_left = tp_unsigned(m, interval);
    m->timer_signal = 0;
}

void tp_advance(tp_machine *m, uint32_t milliseconds) {
    m->jitter = m->jitter * 33 + milliseconds;
    if (!m->timer_interval) return;
    if (milliseconds >= m->timer_left) {
        /* A host that is a little late keeps the beat; ticks that were missed outright are lost. */
        milliseconds -= m->timer_left;
        if (milliseconds >= m->timer_interval) milliseconds = 0;
        m->timer_left = m->timer_interval;
        m->timer_signal = 1;
    }
    m->timer_left -= milliseconds;
}

uint32_t tp_timer_due(const tp_machine *m) { return m->timer_interval ? m->timer_left : 0; }
