using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ReleaseModels.Numerics;

namespace ReleaseModels.Growth;

/// <summary>
/// Some times, and room for a curve's faults found and left at each. A formula fills it a step at a time: the rows of
/// one step need not wait for one another, as the steps of one row must.
/// </summary>
internal readonly ref struct MeanTable
{
    private readonly ReadOnlySpan<Octet> logs;
    private readonly double unit;

    /// <param name="times">The times.</param>
    /// <param name="logs">Each ln(time / unit). Empty if they are not known.</param>
    /// <param name="unit">The last time, or one near it, so that the logarithms lose no digits.</param>
    /// <param name="room">Twice as long as the times.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MeanTable(ReadOnlySpan<Octet> times, ReadOnlySpan<Octet> logs, double unit, Span<Octet> room)
    {
        Times = times;
        this.logs = logs;
        this.unit = unit;
        Found = room[..times.Length];
        Left = room.Slice(times.Length, times.Length);
    }

    public ReadOnlySpan<Octet> Times { get; }

    public Span<Octet> Found { get; }

    public Span<Octet> Left { get; }

    /// <summary>Fills a column with bu.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    public void Linear(double b, Span<Octet> column)
    {
        for (var i = 0; i < column.Length; i++)
        {
            column[i] = b * Times[i];
        }
    }

    /// <summary>Fills a column with a(bu)^c.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    public void Power(double a, double b, double c, Span<Octet> column)
    {
        var known = logs;
        if (known.IsEmpty)
        {
            Linear(1 / unit, column);
            SpanMath.Log(column);
            known = column;
        }

        var shift = SpanMath.Of(TableMath.Log(b * unit));
        for (var i = 0; i < column.Length; i++)
        {
            column[i] = c * (known[i] + shift);
        }

        SpanMath.Exp(column, a);
    }

    /// <summary>Fills a column with a·ln(1 + bu).</summary>
    public void Logarithmic(double a, double b, Span<Octet> column)
    {
        Linear(b, column);
        SpanMath.Log1p(column, a);
    }

    /// <summary>For a curve with no total.</summary>
    public void LeaveNoEnd() => MemoryMarshal.Cast<Octet, double>(Left).Fill(double.PositiveInfinity);
}
