#include "server/keyed_list.h"

#include <stdint.h>
#include <string.h>

// The link that points to the entry with this key, or the NULL one that ends its bucket.
static KeyedEntry **link_to(KeyedList *list, const char *key) {
    uint32_t hash = 2166136261U; // FNV-1a
    for (const char *c = key; *c; c++) {
        hash = (hash ^ (unsigned char)*c) * 16777619U;
    }
    KeyedEntry **link = &list->buckets[(hash ^ (hash >> 16)) % KEYED_BUCKETS];
    while (*link && strcmp((*link)->key, key) != 0) {
        link = &(*link)->next_in_bucket;
    }
    return link;
}

static void leave_order(KeyedList *list, KeyedEntry *entry) {
    *(entry->older ? &entry->older->newer : &list->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &list->newest) = entry->older;
}

static void become_newest(KeyedList *list, KeyedEntry *entry) {
    entry->older = list->newest;
    entry->newer = NULL;
    *(list->newest ? &list->newest->newer : &list->oldest) = entry;
    list->newest = entry;
}

KeyedEntry *keyed_list_use(KeyedList *list, const char *key) {
    KeyedEntry *entry = *link_to(list, key);
    if (entry) {
        leave_order(list, entry);
        become_newest(list, entry);
    }
    return entry;
}

void keyed_list_add(KeyedList *list, KeyedEntry *entry) {
    entry->next_in_bucket = NULL;
    *link_to(list, entry->key) = entry;
    become_newest(list, entry);
}

void keyed_list_remove(KeyedList *list, KeyedEntry *entry) {
    *link_to(list, entry->key) = entry->next_in_bucket;
    leave_order(list, entry);
}
