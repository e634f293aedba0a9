/** A class with the constructs that a few tokens do not tell apart. */
@SuppressWarnings({"unchecked", "rawtypes",})
public sealed class Sample<K extends Comparable<? super K> & Cloneable, V> extends AbstractMap<K, List<V>>
        implements Serializable permits Sample.Open, Sample.Closed {
    private static final long MASK = 0xFFFF_FFFFL >>> 2, BITS = 0b1010_1010;
    private static final double[] LIMITS = {1., .5e-3, 0x1.8p1, 3f,};
    private final Map<K, List<Map.Entry<K, V>>> entries = new HashMap<>();
    private transient int size, counts[] = new int[16], grid[][] = new int[4][];

    static {
        Registry.<Sample<?, ?>>register(Sample.class, int[].class, void.class);
    }

    public Sample() {
        this(16);
    }

    <T> Sample(int capacity, T... seeds) throws IllegalArgumentException {
        super();
        if (capacity < 0 || capacity > MASK) throw new IllegalArgumentException("capacity: " + capacity);
    }

    // The size is a hint, so a race does no harm.
    @Override
    public synchronized <R> R fold(R start, BiFunction<? super R, ? super V, ? extends R> step) {
        R result = start;
        outer:
        for (Map.Entry<K, List<Map.Entry<K, V>>> entry : entries.entrySet()) {
            for (int index = 0, end = entry.getValue().size(); index < end; index++, --size) {
                if (index >= counts.length) continue outer;
                else if ((counts[index] >>= 1) == 0) break;
                result = step.apply(result, (V) entry.getValue().get(index).getValue());
            }
        }
        return result;
    }

    String describe(Object record, int yield, Day module) {
        var sealed = record instanceof List<?> list && !list.isEmpty() ? list.size() : (int) -yield;
        int non = 1, to = non-sealed, with = (to) - non;
        Comparator<String> order = (Comparator<String> & Serializable) (a, b) -> a.length() - b.length();
        Function<Integer, int[]> make = int[]::new;
        Supplier<List<String>> empty = ArrayList<String>::new;
        IntUnaryOperator next = x -> x < with ? x + 1 : x >> 1;
        try (var reader = open(); Sample.this.lock) {
            reader.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(System.out::println);
        } catch (final IOException | RuntimeException error) {
            assert error != null : "no cause";
        } finally {
            do size--; while (size > 0);
        }
        switch (to) {
            case 1:
            case 'x', '\'', '\u0041':
                size <<= 2;
            default:
        }
        return switch (module) {
            case SATURDAY, SUNDAY -> """
                A "weekend" \
                day\s""";
            case MONDAY -> throw new IllegalStateException();
            default -> {
                yield this.new Open() { int open; }.toString();
            }
        };
    }

    non-sealed class Open extends Sample<K, V> {}

    final class Closed extends Sample<K, V> {
        Closed(Sample<K, V> Sample.this, Sample<K, V> outer) {
            outer.super();
        }
    }

    record Range<T>(@Deprecated(since = "2") T low, T high) implements Comparable<Range<T>> {
        Range {
            java.util.Objects.requireNonNull(low);
        }
    }

    enum Day { MONDAY("m") { @Override int hours() { return 8; } }, SATURDAY, SUNDAY,; }

    @interface Note {
        String[] value() default {};
    }

    interface Visitor<R> {
        default R visit(java.util.@Note List<@Note ? extends R> @Note [] nodes) { return Visitor.super.visit(); }
    }
}
