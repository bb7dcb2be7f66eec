# The sl2 expansions of dominant parts, computed from q-strings and cached.

cdef enum:
    MAX_A_FACTORS = 6  # two on the node itself, and at most three on its neighbours
    CACHE_CHUNKS = 512  # past this the cache starts anew, so memory follows the live layers
    MAX_DESCENT = 0x7FFF


cdef struct Shape:  # A(i, 0)^-1, as offsets that may be negative
    int r
    int length
    int nodes[MAX_A_FACTORS]
    int offsets[MAX_A_FACTORS]
    int exponents[MAX_A_FACTORS]


cdef struct Cursor:  # the terms of one expansion, which may run over several chunks
    Record *term
    size_t chunk
    int64_t left


@cython.final
@cython.no_gc
cdef class Expansions:
    """In the cache, a part is followed by its terms, and its coefficient is their number.

    A term is a product of some A^-1. Its tag is twice their number, plus 1 if the term leaves
    the part dominant.
    """

    cdef Shape shapes[MAX_NODES]
    cdef list is_open  # for each node, and then each position: whether an A may end there
    cdef bint is_deformed
    cdef Bag cache, product, previous, steps
    cdef Index index, merger
    cdef size_t parts
    cdef int left[MAX_FACTORS]
    cdef Factor scratch[2 * MAX_FACTORS]
    cdef Factor earlier[MAX_FACTORS + 1]  # the product of the strings that are multiplied in

    def __cinit__(self, Pool pool, cartan, list is_open, bint is_deformed):
        self.is_open, self.is_deformed = is_open, is_deformed
        self.cache, self.product, self.previous, self.steps = [Bag(pool) for _ in range(4)]
        self.index, self.merger = Index(pool), Index(pool)
        self.index.reset(256)
        for i, factors in enumerate(cartan.a_factors):
            self.shapes[i].r = cartan.symmetrizer[i]
            self.shapes[i].length = len(factors)
            for place, (node, offset, exponent) in enumerate(factors):
                self.shapes[i].nodes[place] = node
                self.shapes[i].offsets[place] = offset
                self.shapes[i].exponents[place] = -exponent

    cdef inline int open(self, Cursor *cursor, const Factor *part, size_t length) except -1:
        cdef uint32_t hash = hash_of(part, length)
        cdef uint32_t address = self.index.find(self.cache, hash, part, length, 0).address
        if not address:
            address = self.learn(part, length)
        cursor.term = self.cache.at(address)
        cursor.chunk = (address - 1) >> OFFSET_BITS
        cursor.left = cursor.term.coefficient
        return 0

    cdef inline bint step(self, Cursor *cursor) noexcept:
        if not cursor.left:
            return False
        cursor.left -= 1
        cursor.term = following(cursor.term)
        if cursor.term == self.cache.limit(cursor.chunk):
            cursor.chunk += 1
            cursor.term = self.cache.first(cursor.chunk)
        return True

    cdef uint32_t learn(self, const Factor *part, size_t length) except 0:
        self.make_room()
        self.multiply_strings(part, length)
        cdef Record *key = self.cache.add(part, length, 0, 0)
        cdef uint32_t address = self.cache.address(self.cache.chunk_count - 1, key)
        cdef int node = node_of(part[0])
        cdef size_t chunk
        cdef Record *term
        cdef bint dominant
        for chunk in range(self.product.chunk_count):
            term = self.product.first(chunk)
            while term < self.product.limit(chunk):
                if term.coefficient and term.tag:
                    dominant = self.leaves_dominant(key, term, node)
                    self.cache.add(
                        factors_of(term), term.length, term.coefficient, 2 * term.tag + dominant
                    )
                    key.coefficient += 1
                term = following(term)
        self.index.find(self.cache, key.hash, part, length, 0)[0] = Slot(key.hash, address)
        self.parts += 1
        return address

    cdef bint leaves_dominant(self, Record *part, Record *term, int node) except -1:
        # On the other nodes a product of the A(node, k)^-1 has positive exponents only.
        return merge(self.scratch, factors_of(part), factors_of(term), node + 1) >= 0

    cdef int make_room(self) except -1:
        if self.cache.chunk_count > CACHE_CHUNKS or 2 * self.parts >= self.index.size:
            self.index.reset(4 * self.parts)
            self.cache.clear()
            self.parts = 0
        return 0

    cdef int multiply_strings(self, const Factor *part, size_t length) except -1:
        """Leave the sl2 character in `product`, each term tagged with its number of A^-1."""
        cdef int node = node_of(part[0])
        cdef int spacing = 2 * self.shapes[node].r
        cdef int start, position
        cdef size_t first, place
        self.product.clear()
        self.product.add(part, 0, 1, 0)
        for place in range(length):
            self.left[place] = exponent_of(part[place])
        for first in range(length):
            while self.left[first]:
                if self.is_deformed:
                    self.note_earlier(part, length)
                start = position = position_of(part[first])
                for place in range(first, length):
                    if position_of(part[place]) > position:
                        break
                    if position_of(part[place]) == position and self.left[place]:
                        self.left[place] -= 1
                        position += spacing
                self.times_string(node, start, position)
        return 0

    cdef void note_earlier(self, const Factor *part, size_t length) noexcept:
        cdef size_t place
        for place in range(length):
            self.earlier[place] = part[place] - self.left[place]
        self.earlier[length] = END

    cdef int times_string(self, int node, int start, int stop) except -1:
        """Multiply `product` by the string start, start + 2r, ..., stop - 2r."""
        cdef Shape *shape = &self.shapes[node]
        cdef Factor single[MAX_A_FACTORS + 1]
        cdef int place, centre, length
        cdef size_t chunk
        cdef Record *step
        cdef Record *term
        cdef int64_t twist = 0, end = stop
        cdef bytes is_open = self.is_open[node]
        cdef bint overlaps = self.product.count > 1
        self.product, self.previous = self.previous, self.product
        self.product.clear()
        self.steps.clear()
        step = self.steps.add(single, 0, 1, 0)
        while True:
            for chunk in range(self.previous.chunk_count):
                term = self.previous.first(chunk)
                while term < self.previous.limit(chunk):
                    if term.coefficient:
                        if term.tag + step.tag > MAX_DESCENT:
                            raise OverflowError
                        if self.is_deformed:
                            twist = self.twist(term, step, node, start, end)
                        self.product.add_twisted_product(term, step, twist)
                    term = following(term)
            if stop == start or stop >= len(is_open) or not is_open[stop]:
                break
            centre = stop - shape.r
            for place in range(shape.length):
                single[place] = make_factor(
                    shape.nodes[place], centre + shape.offsets[place], shape.exponents[place]
                )
            single[shape.length] = END
            length = merge(self.scratch, factors_of(step), single, 0)
            step = self.steps.add(self.scratch, length, 1, step.tag + 1)
            stop -= 2 * shape.r
        if overlaps:
            self.merger.consolidate(self.product)
        return 0

    cdef int64_t twist(self, Record *term, Record *step, int node, int start, int stop) noexcept:
        """The power of t in the twisted product of (earlier * term) and (this string * step)."""
        cdef int position, spacing = 2 * self.shapes[node].r
        cdef const Factor *factor = factors_of(step)
        cdef int64_t total = 0
        position = start
        while position < stop:
            total += pairing(factors_of(term), node, position, spacing)
            position += spacing
        while node_of(factor[0]) <= node:
            if node_of(factor[0]) == node:
                position = position_of(factor[0])
                total += exponent_of(factor[0]) * (
                    pairing(factors_of(term), node, position, spacing)
                    + pairing(self.earlier, node, position, spacing)
                )
            factor += 1
        return total


cdef inline int64_t pairing(const Factor *factor, int node, int position, int spacing) noexcept:
    """The bilinear form of sl2 behind beta, between some factors and Y(node, position).

    A Y that lies n spacings to the right gives (-1)^(n + 1) sign(n).
    """
    cdef int64_t total = 0
    cdef int gap
    while node_of(factor[0]) <= node:
        gap = position_of(factor[0]) - position
        if node_of(factor[0]) == node and gap and not gap % spacing:
            total += exponent_of(factor[0]) * (1 if (gap > 0) == (gap // spacing & 1) else -1)
        factor += 1
    return total
