namespace Headband.Specimens;

public class TenInts
{
    public int A, B, C, D, E, F, G, H, I, J;
}

public class Node
{
    public object? Next;
}
