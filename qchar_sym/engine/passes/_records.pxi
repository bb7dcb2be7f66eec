# Monomials as variable-length records, and bags that hold and merge them.

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT64_MAX, int8_t, int64_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc, realloc
from libc.string cimport memcmp, memcpy, memset

cimport cython

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define qchar_prefetch(address) __builtin_prefetch(address, 1)
    #else
    #define qchar_prefetch(address) ((void) 0)
    #endif
    """
    void prefetch "qchar_prefetch"(const void *address) noexcept nogil

# A factor is 8 bits of node, 16 of position and 8 of exponent, so factors sort as integers.
ctypedef uint32_t Factor

cdef enum:
    MAX_NODES = 255
    T_NODE = MAX_NODES - 1  # a power of t is a last factor, on this node
    MAX_POSITION = 0xFFFF
    MAX_EXPONENT = 127
    CHUNK_BYTES = 1 << 16
    OFFSET_BITS = 13  # a record's offset in its chunk, in units of 8 bytes
    MAX_CHUNKS = (1 << 19) - 1
    MAX_FACTORS = (CHUNK_BYTES - 32) // 4

# Closes every list of factors and sorts after them all, so merging needs no length tests.
cdef Factor END = 0xFFFFFFFFu


cdef struct Record:
    int64_t coefficient
    uint32_t hash  # linear in the exponents: the hash of a product is a sum
    uint16_t length
    uint16_t tag  # part of the key; its meaning is up to the owner of the bag


cdef struct Chunk:
    char *start
    size_t used


cdef struct Slot:
    uint32_t hash
    uint32_t address  # chunk and offset, plus 1; 0 if the slot is free


cdef inline Factor make_factor(int node, int position, int exponent) noexcept:
    return <Factor>node << 24 | <Factor>position << 8 | <Factor>(exponent & 0xFF)


cdef inline int node_of(Factor factor) noexcept:
    return factor >> 24


cdef inline int position_of(Factor factor) noexcept:
    return factor >> 8 & MAX_POSITION


cdef inline int exponent_of(Factor factor) noexcept:
    return <int8_t>(factor & 0xFF)


cdef inline bint is_negative(Factor factor) noexcept:
    return factor & 0x80


cdef inline bint is_variable(Factor factor) noexcept:
    """Whether it is a power of a Y, and neither one of t nor the end."""
    return node_of(factor) < T_NODE


cdef inline Factor *factors_of(Record *record) noexcept:
    return <Factor *>(record + 1)


cdef inline size_t bytes_for(size_t length) noexcept:
    return sizeof(Record) + (length + 2) // 2 * 8


cdef inline Record *following(Record *record) noexcept:
    return <Record *>(<char *>record + bytes_for(record.length))


cdef inline uint32_t hash_of(const Factor *factors, size_t length) noexcept:
    cdef uint32_t total = 0
    cdef uint64_t mixed
    cdef size_t place
    for place in range(length):
        mixed = (<uint64_t>(factors[place] >> 8) + 1) * 0x9E3779B97F4A7C15ULL
        mixed = (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL
        total += <uint32_t>(mixed >> 32) * <uint32_t>exponent_of(factors[place])
    return total


cdef inline int add_checked(int64_t *total, int64_t term) except -1:
    if (total[0] > INT64_MAX - term) if term > 0 else (total[0] < -INT64_MAX - term):
        raise OverflowError
    total[0] += term
    return 0


cdef inline int multiply_checked(int64_t *product, int64_t value, int64_t positive) except -1:
    cdef int64_t size = value if value > 0 else -value
    if (size | positive) >> 31 and size > INT64_MAX // positive:
        raise OverflowError
    product[0] = value * positive
    return 0


cdef inline int merge(Factor *out, const Factor *left, const Factor *right, int clean) except -2:
    """Write the product and return its length, or -1 if it is negative below node `clean`."""
    cdef Factor *start = out
    cdef Factor a, b, smaller
    cdef int exponent
    cdef bint from_left
    while True:
        a, b = left[0], right[0]
        if (a ^ b) >> 8:
            from_left = a < b  # unpredictable, hence arithmetic instead of a branch
            smaller = a if from_left else b
            left += from_left
            right += 1 - from_left
        elif a == END:
            out[0] = END
            return out - start
        else:
            left += 1
            right += 1
            exponent = exponent_of(a) + exponent_of(b)
            if exponent == 0:
                continue
            if not -MAX_EXPONENT <= exponent <= MAX_EXPONENT:
                raise OverflowError
            smaller = a >> 8 << 8 | <Factor>(exponent & 0xFF)
        if (smaller >> 7 & 1) & (node_of(smaller) < clean):
            return -1
        out[0] = smaller
        out += 1


@cython.final
cdef class Pool:
    """All memory of one pass. Chunks are reused, which spares most page faults."""

    cdef size_t left
    cdef void *spare  # a list of free chunks, linked through their first bytes

    def __cinit__(self, budget):
        self.left = min(budget, <size_t>-1)

    def __dealloc__(self):
        cdef void *chunk
        while self.spare:
            chunk, self.spare = self.spare, (<void **>self.spare)[0]
            free(chunk)

    cdef void *resize(self, void *block, size_t old, size_t new) except NULL:
        if new - old > self.left:
            raise MemoryError
        cdef void *moved = realloc(block, new)
        if not moved:
            raise MemoryError
        self.left -= new - old
        return moved

    cdef char *take(self) except NULL:
        cdef void *chunk = self.spare
        if not chunk:
            return <char *>self.resize(NULL, 0, CHUNK_BYTES)
        self.spare = (<void **>chunk)[0]
        return <char *>chunk

    cdef void give(self, char *chunk) noexcept:
        (<void **>chunk)[0] = self.spare
        self.spare = chunk


@cython.final
@cython.no_gc
cdef class Bag:
    """Records in the order of their arrival."""

    cdef Pool pool
    cdef Chunk *chunks
    cdef size_t chunk_count, capacity, count

    def __cinit__(self, Pool pool):
        self.pool = pool

    def __dealloc__(self):
        self.clear()
        free(self.chunks)

    cdef inline Record *first(self, size_t chunk) noexcept:
        return <Record *>self.chunks[chunk].start

    cdef inline Record *limit(self, size_t chunk) noexcept:
        return <Record *>(self.chunks[chunk].start + self.chunks[chunk].used)

    cdef inline uint32_t address(self, size_t chunk, Record *record) noexcept:
        return (chunk << OFFSET_BITS | (<char *>record - self.chunks[chunk].start) // 8) + 1

    cdef inline Record *at(self, uint32_t address) noexcept:
        address -= 1
        return <Record *>(
            self.chunks[address >> OFFSET_BITS].start + 8 * (address & (1 << OFFSET_BITS) - 1)
        )

    cdef inline Record *reserve(self, size_t length) except NULL:
        """Room for a record of up to `length` factors; it counts only once committed."""
        if (
            not self.chunk_count
            or self.chunks[self.chunk_count - 1].used + bytes_for(length) > CHUNK_BYTES
        ):
            self.add_chunk(length)
        return self.limit(self.chunk_count - 1)

    cdef inline void commit(self, Record *record) noexcept:
        self.chunks[self.chunk_count - 1].used += bytes_for(record.length)
        self.count += 1

    cdef int add_chunk(self, size_t length) except -1:
        if length > MAX_FACTORS:
            raise OverflowError
        if self.chunk_count == MAX_CHUNKS:
            raise MemoryError
        PyErr_CheckSignals()
        if self.chunk_count == self.capacity:
            self.chunks = <Chunk *>self.pool.resize(
                self.chunks, self.capacity * sizeof(Chunk), (2 * self.capacity + 1) * sizeof(Chunk)
            )
            self.capacity = 2 * self.capacity + 1
        self.chunks[self.chunk_count] = Chunk(self.pool.take(), 0)
        self.chunk_count += 1
        return 0

    cdef Record *add(
        self, const Factor *factors, size_t length, int64_t value, int tag
    ) except NULL:
        cdef Record *record = self.reserve(length)
        record[0] = Record(value, hash_of(factors, length), length, tag)
        memcpy(factors_of(record), factors, length * sizeof(Factor))
        factors_of(record)[length] = END
        self.commit(record)
        return record

    cdef inline int add_product(
        self, Record *left, Record *right, int64_t value, int tag, int clean
    ) except -1:
        """Add left * right, unless it has a negative exponent on a node below `clean`."""
        cdef Record *record = self.reserve(left.length + right.length)
        cdef int length = merge(factors_of(record), factors_of(left), factors_of(right), clean)
        if length >= 0:
            record[0] = Record(value, left.hash + right.hash, length, tag)
            self.commit(record)
        return 0

    cdef int add_twisted_product(self, Record *left, Record *step, int64_t twist) except -1:
        """Add left * step * t^twist, where `step` has coefficient 1 and no t. The tags add up."""
        cdef Record *record = self.reserve(left.length + step.length + 1)
        cdef Factor *factors = factors_of(record)
        cdef Factor power
        cdef int length = merge(factors, factors_of(left), factors_of(step), 0)
        cdef uint32_t hash = left.hash + step.hash
        if twist:
            power = make_factor(T_NODE, 0, 1)
            hash += <uint32_t>twist * hash_of(&power, 1)
            if length and not is_variable(factors[length - 1]):
                length -= 1
                twist += exponent_of(factors[length])
            if not -MAX_EXPONENT <= twist <= MAX_EXPONENT:
                raise OverflowError
            factors[length] = make_factor(T_NODE, 0, twist)
            length += twist != 0
            factors[length] = END
        record[0] = Record(left.coefficient, hash, length, left.tag + step.tag)
        self.commit(record)
        return 0

    cdef void release(self, size_t chunk) noexcept:
        if self.chunks[chunk].start:
            self.pool.give(self.chunks[chunk].start)
            self.chunks[chunk] = Chunk(NULL, 0)

    cdef void clear(self) noexcept:
        cdef size_t chunk
        for chunk in range(self.chunk_count):
            self.release(chunk)
        self.chunk_count = self.count = 0


@cython.final
@cython.no_gc
cdef class Index:
    """Finds the records of one bag by their key, with open addressing."""

    cdef Pool pool
    cdef Slot *slots
    cdef size_t size, capacity

    def __cinit__(self, Pool pool):
        self.pool = pool

    def __dealloc__(self):
        free(self.slots)

    cdef int reset(self, size_t entries) except -1:
        cdef size_t start, step = 1 << 20
        cdef size_t size = 2 * entries + 2
        if size > self.capacity:
            self.slots = <Slot *>self.pool.resize(
                self.slots, self.capacity * sizeof(Slot), size * sizeof(Slot)
            )
            self.capacity = size
        self.size = size
        start = 0
        while start < size:
            PyErr_CheckSignals()
            memset(self.slots + start, 0, min(step, size - start) * sizeof(Slot))
            start += step
        return 0

    cdef inline Slot *home(self, uint32_t hash) noexcept:
        return self.slots + (<uint64_t>hash * self.size >> 32)

    cdef inline Slot *find(
        self, Bag bag, uint32_t hash, const Factor *factors, size_t length, int tag
    ) noexcept:
        """The slot that holds this key, or else the free slot where it belongs."""
        cdef Slot *slot = self.home(hash)
        cdef Record *record
        while slot.address:
            if slot.hash == hash:
                record = bag.at(slot.address)
                if (
                    record.length == length
                    and record.tag == tag
                    and not memcmp(factors_of(record), factors, length * sizeof(Factor))
                ):
                    break
            slot += 1
            if slot == self.slots + self.size:
                slot = self.slots
        return slot

    cdef int consolidate(self, Bag bag) except -1:
        """Give the first of equal records their total coefficient, and the others 0."""
        cdef size_t chunk
        cdef Record *record
        cdef Record *ahead
        cdef Record *limit
        cdef Slot *slot
        cdef int lead
        self.reset(bag.count)
        for chunk in range(bag.chunk_count):
            PyErr_CheckSignals()
            record = ahead = bag.first(chunk)
            limit = bag.limit(chunk)
            lead = 0
            while record < limit:
                while lead < 16 and ahead < limit:  # the index is far larger than the cache
                    prefetch(self.home(ahead.hash))
                    ahead = following(ahead)
                    lead += 1
                slot = self.find(bag, record.hash, factors_of(record), record.length, record.tag)
                if slot.address:
                    add_checked(&bag.at(slot.address).coefficient, record.coefficient)
                    record.coefficient = 0
                else:
                    slot[0] = Slot(record.hash, bag.address(chunk, record))
                record = following(record)
                lead -= 1
        return 0
