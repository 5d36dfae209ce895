using System.Net;
using System.Runtime.CompilerServices;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using LoadForecast.Core;

namespace LoadForecast.Platform.Connections;

/// <summary>A prefix in a bucket, at Amazon or any server that speaks S3. An object appears whole by itself.</summary>
internal sealed class S3Folder : IFileSource, IReceiver
{
    private const string UsualRegion = "us-east-1";
    private const int LongestAnswer = 8 << 20;

    private readonly AmazonS3Client _client;
    private readonly ConnectionLimits _limits;
    private readonly string _bucket;
    private readonly string _prefix;

    // The machine's own identity in a cloud must never serve a tenant, so the library may not even ask for it.
    static S3Folder() => Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");

    public S3Folder(ConnectionSettings settings, Credentials credentials, AddressGuard guard, ConnectionLimits limits)
    {
        var url = new Uri(settings.Address!);
        (_bucket, _prefix) = Locate(url);
        _limits = limits;
        _client = new AmazonS3Client(
            new BasicAWSCredentials(settings.User, credentials.Secret),
            new AmazonS3Config
            {
                ServiceURL =
                    url.Scheme == "s3" ? $"https://s3.{settings.Region}.amazonaws.com" : url.GetLeftPart(UriPartial.Authority),
                AuthenticationRegion = settings.Region,
                ForcePathStyle = true,
                HttpClientFactory = new GuardedClients(guard),
                AllowAutoRedirect = false,
                MaxErrorRetry = 0,

                // Other makers' servers do not all know Amazon's newer checksums.
                RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
                ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
            }
        );
    }

    /// <summary>Reads <c>s3://bucket/prefix</c>, or <c>https://server/bucket/prefix</c>.</summary>
    public static (string Bucket, string Prefix) Locate(Uri url)
    {
        string[] steps = Uri.UnescapeDataString(url.Scheme == "s3" ? $"{url.Host}/{url.AbsolutePath}" : url.AbsolutePath)
            .Split('/', StringSplitOptions.RemoveEmptyEntries);
        return (steps.FirstOrDefault(""), string.Concat(steps.Skip(1).Select(step => $"{step}/")));
    }

    public static string RegionNamed(string? typed) =>
        (typed ?? UsualRegion).ToLowerInvariant() is { Length: <= 40 } region
        && region.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? region
            : throw new InputException($"The region cannot be {InputException.Quote(typed)}. Give one like eu-west-1.");

    public async IAsyncEnumerable<SourceFile> ListAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = new ListObjectsV2Request
        {
            BucketName = _bucket,
            Prefix = _prefix,
            Delimiter = "/",
        };
        await foreach (S3Object found in _client.Paginators.ListObjectsV2(request).S3Objects.WithCancellation(cancellation))
        {
            if (found.Key.StartsWith(_prefix, StringComparison.Ordinal))
            {
                yield return new SourceFile(found.Key[_prefix.Length..], found.Size ?? 0, found.LastModified ?? default);
            }
        }
    }

    public async Task<Stream> OpenAsync(SourceFile file, CancellationToken cancellation) =>
        (await _client.GetObjectAsync(_bucket, _prefix + file.Name, cancellation)).ResponseStream;

    public async Task SendAsync(Parcel parcel, CancellationToken cancellation)
    {
        await using FileStream content = await parcel.OpenAsync(cancellation);
        await PutAsync(parcel.FileName, content, parcel.File!.ContentType, cancellation);
    }

    public async Task CheckAsync(CancellationToken cancellation)
    {
        await PutAsync(IReceiver.ProbeName, new MemoryStream(), "text/plain", cancellation);
        try
        {
            await _limits.WithinAsync(
                0,
                token => _client.DeleteObjectAsync(_bucket, _prefix + IReceiver.ProbeName, token),
                cancellation
            );
        }
        catch (AmazonS3Exception refusal) when (refusal.StatusCode == HttpStatusCode.Forbidden)
        {
            // A key that may only write is enough to deliver.
        }
    }

    public void Dispose() => _client.Dispose();

    private Task PutAsync(string name, Stream content, string type, CancellationToken cancellation) =>
        _limits.WithinAsync(
            content.Length,
            token =>
                _client.PutObjectAsync(
                    new PutObjectRequest
                    {
                        BucketName = _bucket,
                        Key = _prefix + name,
                        InputStream = content,
                        ContentType = type,
                        UseChunkEncoding = false,
                        AutoCloseStream = false,
                    },
                    token
                ),
            cancellation
        );

    private sealed class GuardedClients(AddressGuard guard) : HttpClientFactory
    {
        public override HttpClient CreateHttpClient(IClientConfig clientConfig) =>
            new(new BoundedAnswers { InnerHandler = guard.NewHandler() }) { Timeout = Timeout.InfiniteTimeSpan };

        public override bool UseSDKHttpClientCaching(IClientConfig clientConfig) => true;

        // Null keeps the client to this one connection, which disposes of it.
        public override string? GetConfigUniqueString(IClientConfig clientConfig) => null;
    }

    // The library reads lists and errors into memory, however long they are. Only an object is a stream.
    private sealed class BoundedAnswers : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            HttpResponseMessage answer = await base.SendAsync(request, cancellationToken);
            if (!(answer.IsSuccessStatusCode && request.Method == HttpMethod.Get && request.RequestUri!.Query == ""))
            {
                await answer.Content.LoadIntoBufferAsync(LongestAnswer, cancellationToken);
            }

            return answer;
        }
    }
}
