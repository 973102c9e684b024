#if !NET9_0_OR_GREATER
namespace Headband.Rig;

/// <summary>What the checks use of LINQ that .NET 8 lacks.</summary>
internal static class Net8
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static async IAsyncEnumerable<T> OfType<T>(this IAsyncEnumerable<object> items)
    {
        await foreach (object item in items)
        {
            if (item is T wanted)
                yield return wanted;
        }
    }

    public static async ValueTask<List<T>> ToListAsync<T>(this IAsyncEnumerable<T> items, CancellationToken cancellation)
    {
        List<T> list = [];
        await foreach (T item in items.WithCancellation(cancellation))
            list.Add(item);
        return list;
    }
}
#endif
