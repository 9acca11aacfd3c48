#include "server/step_history.h"

#include <inttypes.h>

// Its reply follows each record in the buffer. Numbers rise from record to record.
typedef struct {
    int64_t seq;
    size_t reply_size;
    uint32_t checksum;
} Record;

static Record record_at(const StepHistory *history, size_t offset) {
    Record record;
    memcpy(&record, history->records.data + offset, sizeof record);
    return record;
}

bool step_history_find(const StepHistory *history, int64_t seq, uint32_t checksum, Slice *reply,
                       Error *error) {
    for (size_t offset = 0; offset < history->records.size;) {
        Record record = record_at(history, offset);
        offset += sizeof record;
        if (record.seq > seq) {
            return fail(error, ERROR_CONFLICT,
                        "seq: %" PRId64 " is behind the steps already taken, such as %" PRId64, seq,
                        record.seq);
        }
        if (record.seq == seq) {
            *reply = (Slice){history->records.data + offset, record.reply_size};
            return record.checksum == checksum ||
                   fail(error, ERROR_CONFLICT, "seq: %" PRId64 " was used for a different step",
                        seq);
        }
        offset += record.reply_size;
    }
    return true;
}

void step_history_add(StepHistory *history, int64_t seq, uint32_t checksum, Slice reply) {
    Buffer *records = &history->records;
    size_t dropped = 0;
    while (dropped < records->size && records->size - dropped + reply.size > STEP_HISTORY_BYTES) {
        dropped += sizeof(Record) + record_at(history, dropped).reply_size;
    }
    if (dropped) {
        memmove(records->data, records->data + dropped, records->size - dropped);
        buffer_commit(records, records->data + (records->size - dropped));
    }
    Record record = {seq, reply.size, checksum};
    if (buffer_reserve(records, sizeof record + reply.size)) {
        buffer_append(records, &record, sizeof record);
        buffer_append(records, reply.data, reply.size);
    }
}

void step_history_free(StepHistory *history) {
    buffer_free(&history->records);
}
