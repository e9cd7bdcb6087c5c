package dev.ringpool.bench.workloads.libraries.external;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/** Finds the top ten for one term after another, in an index in memory. The searcher gives the pool its slices. */
public final class LuceneSearch implements Trial {
    /** Lucene puts five small segments in a slice, so a search is four tasks. */
    private static final int SEGMENTS = 20;

    private static final int DOCUMENTS = 40_000;

    /** Enough that a term has under 1,000 hits, up to which Lucene counts them exactly. */
    private static final int TERMS = 50;

    private static final String FIELD = "tag";

    private final Directory directory = new ByteBuffersDirectory();
    private final DirectoryReader reader;
    private final IndexSearcher searcher;

    public LuceneSearch(ExecutorService pool) throws IOException {
        IndexWriterConfig config =
                new IndexWriterConfig().setMergePolicy(NoMergePolicy.INSTANCE).setMaxBufferedDocs(DOCUMENTS / SEGMENTS);
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (int document = 0; document < DOCUMENTS; document++) {
                writer.addDocument(List.of(new StringField(FIELD, "tag" + document % TERMS, Field.Store.NO)));
            }
        }
        reader = DirectoryReader.open(directory);
        searcher = new IndexSearcher(reader, pool);
    }

    @Override
    public long runRound() throws IOException {
        for (int term = 0; term < TERMS; term++) {
            TopDocs found = searcher.search(new TermQuery(new Term(FIELD, "tag" + term)), 10);
            Checks.expect("number of hits", DOCUMENTS / TERMS, found.totalHits.value);
        }
        return TERMS;
    }

    @Override
    public void finish() throws IOException {
        reader.close();
        directory.close();
    }
}
