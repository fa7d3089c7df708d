using Microsoft.Data.Sqlite;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Store;

public sealed class DirectAppendTests : IDisposable
{
    private const int Transactions = 6, RolledBack = 2;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [DirectDiskTheory]
    [InlineData(1 << 10, false)]
    [InlineData(16 << 10, false)]
    [InlineData(64 << 10, false)]
    [InlineData(64 << 10, true)]
    public void The_file_has_the_bytes_that_SQLite_alone_writes(int page, bool diskRefuses)
    {
        var (plain, direct) = (scratch.Write("plain.db", ""), scratch.Write("direct.db", ""));
        Fill(plain, page, (_, _) => null);
        using (var growing = new GrowingFile(direct))
        {
            growing.Buffer.Clear();
            Fill(direct, page, (connection, transaction) =>
            {
                growing.Expect(1 << 20);
                var appending = DirectAppend.Begin(connection, growing);
                Assert.True(appending is not null || transaction > 0);
                Assert.False(diskRefuses && growing.TryWrite(page, offset: -page));
                return appending;
            });
            Assert.True(growing.Buffer.ContainsAnyExcept((byte)0));
            Assert.True(page < 4096 || growing.IsDirect != diskRefuses);
        }

        Assert.True(File.ReadAllBytes(plain).AsSpan().SequenceEqual(File.ReadAllBytes(direct)));
    }

    /// <summary>Rows come in no order, some larger than SQLite's cache and than a run, and are read at once.</summary>
    private static void Fill(string path, int page, Func<SqliteConnection, int, IDisposable?> begin)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        Run($"PRAGMA page_size = {page}; PRAGMA synchronous = FULL");
        Run("CREATE TABLE t (id INTEGER PRIMARY KEY, data BLOB)");
        var random = new Random(page);
        for (var transaction = 0; transaction < Transactions; transaction++)
        {
            using var appending = begin(connection, transaction);
            Run("BEGIN IMMEDIATE");
            foreach (var most in (int[])[100, 30_000, 1 << 20, 9_000, 6 << 20, 200_000, 1 << 20])
            {
                var (id, bytes) = (random.Next(), new byte[random.Next(most / 2, most)]);
                random.NextBytes(bytes);
                Run($"INSERT INTO t VALUES ({id}, zeroblob({bytes.Length}))");
                using (var blob = new SqliteBlob(connection, "t", "data", id))
                {
                    blob.Write(bytes);
                }

                Assert.True(bytes.AsSpan().SequenceEqual((byte[])Run($"SELECT data FROM t WHERE id = {id}")!));
            }

            Run(transaction == RolledBack ? "ROLLBACK" : "COMMIT");
        }

        Assert.Equal("ok", Run("PRAGMA integrity_check"));
        Assert.Equal(7L * (Transactions - 1), Run("SELECT count(*) FROM t"));

        object? Run(string sql)
        {
            using var command = new SqliteCommand(sql, connection);
            return command.ExecuteScalar();
        }
    }

    private sealed class DirectDiskTheoryAttribute : TheoryAttribute
    {
        public DirectDiskTheoryAttribute()
        {
            using var scratch = new Scratch();
            using var probe = GrowingFile.IsSupported ? new GrowingFile(scratch.Write("probe", "")) : null;
            Skip = probe is { IsDirect: true } ? null : "This system cannot write past its cache.";
        }
    }
}
