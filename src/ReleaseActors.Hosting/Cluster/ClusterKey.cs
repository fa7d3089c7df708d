using System.Security.AccessControl;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Security.Principal;
using ReleaseModels;

namespace ReleaseActors.Cluster;

/// <summary>
/// The certificate and private key that a cluster's nodes share. A node trusts this one certificate and no authority.
/// </summary>
internal sealed class ClusterKey(X509Certificate2 certificate) : IDisposable
{
    private const string Subject = "release-actors";
    private const int LongestFile = 1 << 16;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>How a key's text begins: as it is, and in base 64, as a Kubernetes secret shows it.</summary>
    private static readonly string[] Openings = ["-----BEGIN", "LS0tLS1CRUdJT"];

    public X509Certificate2 Certificate => certificate;

    /// <summary>
    /// Writes a new key as PEM, never over a file that is there, and readable by no one but its owner from the first
    /// byte.
    /// </summary>
    public static void Create(string path)
    {
        using var secret = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        var request = new CertificateRequest($"CN={Subject}", secret, HashAlgorithmName.SHA256);
        using var made = request.CreateSelfSigned(now.AddDays(-1), now.AddYears(100));
        var draft = $"{path}.{Path.GetRandomFileName()}.part";
        try
        {
            using (var file = new StreamWriter(OpenForOwner(draft)))
            {
                file.Write($"{made.ExportCertificatePem()}\n{secret.ExportPkcs8PrivateKeyPem()}\n");
            }

            File.Move(draft, path, overwrite: false);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static ClusterKey Load(string path)
    {
        const string Cure = "Make one with `release-actors cluster-key FILE`, and copy it to every node.";
        if (Array.Exists(Openings, opening => path.Contains(opening, StringComparison.Ordinal)))
        {
            throw new BadInputException(
                "--key", "this is a key itself, and is not shown", "Put it in a file, and give that file's path.");
        }

        try
        {
            using var file = File.OpenText(path);
            var buffer = new char[LongestFile];
            var pem = buffer.AsSpan(0, file.ReadBlock(buffer));
            using var loaded = X509Certificate2.CreateFromPem(pem, pem);

            // Windows will not use a key for TLS that lives only in memory, as one read from PEM does.
            return new(X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"--key {path}", $"it cannot be read ({failure.Message.TrimEnd('.')})", Cure);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new BadInputException($"--key {path}", "this is not a cluster's key", Cure);
        }
    }

    /// <summary>Kubernetes can give a secret to an unprivileged process only through the pod's own group.</summary>
    public static bool IsOpenToOthers(string path)
    {
        var isInPod = Environment.GetEnvironmentVariable("KUBERNETES_SERVICE_HOST") is not null;
        var others = isInPod ? UnixFileMode.OtherRead : UnixFileMode.OtherRead | UnixFileMode.GroupRead;
        return !OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & others) != 0;
    }

    /// <summary>
    /// Whether a peer showed this very certificate. TLS has already proved that it holds the private key.
    /// </summary>
    public bool Matches(X509Certificate? shown) =>
        shown is not null && shown.GetRawCertData().AsSpan().SequenceEqual(certificate.RawDataMemory.Span);

    public void Dispose() => certificate.Dispose();

    private static FileStream OpenForOwner(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = OwnerOnly,
            };
            return new(path, options);
        }

        var rights = new FileSecurity();
        rights.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        var owner = WindowsIdentity.GetCurrent().User!;
        rights.AddAccessRule(new(owner, FileSystemRights.FullControl, AccessControlType.Allow));
        var file = new FileInfo(path);
        return file.Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.None, 1, FileOptions.None, rights);
    }
}
