// A hash table by string key that also keeps its entries in order of use. The entry is the first
// member of the caller's own struct, so the table never allocates. The caller does the locking.
#pragma once

enum {
    KEYED_BUCKETS = 1 << 14,
};

typedef struct KeyedEntry {
    const char *key;
    struct KeyedEntry *next_in_bucket;
    struct KeyedEntry *older;
    struct KeyedEntry *newer;
} KeyedEntry;

// All zero is empty.
typedef struct {
    KeyedEntry *buckets[KEYED_BUCKETS];
    KeyedEntry *oldest;
    KeyedEntry *newest;
} KeyedList;

// The entry, which becomes the newest; or NULL.
KeyedEntry *keyed_list_use(KeyedList *list, const char *key);

// The key must not be there yet.
void keyed_list_add(KeyedList *list, KeyedEntry *entry);
void keyed_list_remove(KeyedList *list, KeyedEntry *entry);
