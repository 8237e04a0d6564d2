import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <details className="section" open>
      <summary className="row">
        <ChevronRight />
        <h2>{title}</h2>
      </summary>
      <div className="stack">{children}</div>
    </details>
  );
}
