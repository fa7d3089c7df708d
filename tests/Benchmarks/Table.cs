namespace Benchmarks;

internal static class Table
{
    public static void Heading() => Row("what", "figure", "against");

    public static void Row(string what, string figure, string against) =>
        Console.WriteLine($"{what,-32}{figure,-44}{against}".TrimEnd());
}
