// A circular doubly linked list whose links live inside its items.
#ifndef SERVER_BASE_LIST_H
#define SERVER_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct list_link {
    struct list_link *previous, *next;
} list_link;

#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

static inline void list_init(list_link *list) { list->previous = list->next = list; }

static inline bool list_is_empty(const list_link *list) { return list->next == list; }

static inline void list_append(list_link *list, list_link *item) {
    *item = (list_link){list->previous, list};
    list->previous->next = item;
    list->previous = item;
}

static inline void list_remove(list_link *item) {
    item->previous->next = item->next;
    item->next->previous = item->previous;
}

// Removes and returns the oldest item, or NULL.
static inline list_link *list_take_first(list_link *list) {
    list_link *first = list->next;
    if (first == list) return NULL;
    list->next = first->next;
    first->next->previous = list;
    return first;
}

#endif
